package dev.switchback.planner.verify;

import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** An immutable label stack that shares what lies beneath its top. Its hash tells most stacks apart at once. */
record SharedLabelStack(
        int top, int depth, long hash, @Nullable SharedLabelStack beneath) {
    static final SharedLabelStack NONE = new SharedLabelStack(-1, 0, 0, null);

    private static final int IMPLICIT_NULL = 3;

    /** As {@code equals}, but it stops where two stacks share their bottom. */
    @SuppressWarnings("ReferenceEquality")
    boolean sameAs(SharedLabelStack other) {
        return this == other
                || (hash == other.hash && top == other.top && depth == other.depth && pop().sameAs(other.pop()));
    }

    SharedLabelStack pop() {
        return beneath == null ? this : beneath;
    }

    SharedLabelStack push(List<Integer> topFirst) {
        SharedLabelStack stack = this;
        for (int i = topFirst.size() - 1; i >= 0; i--) {
            if (topFirst.get(i) != IMPLICIT_NULL) {
                stack = new SharedLabelStack(
                        topFirst.get(i), stack.depth + 1, stack.hash * 1_000_003 + topFirst.get(i), stack);
            }
        }
        return stack;
    }

    /** Without the explicit null labels on top, which every router pops. */
    SharedLabelStack withoutNulls() {
        return top == 0 || top == 2 ? pop().withoutNulls() : this;
    }

    List<Integer> toList() {
        return Stream.iterate(this, stack -> stack.depth > 0, SharedLabelStack::pop)
                .map(SharedLabelStack::top)
                .toList();
    }
}
