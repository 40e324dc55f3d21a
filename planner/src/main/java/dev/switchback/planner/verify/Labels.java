package dev.switchback.planner.verify;

import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** An immutable label stack that shares what lies beneath its top. */
record Labels(int top, int depth, @Nullable Labels beneath) {
    static final Labels NONE = new Labels(-1, 0, null);

    private static final int IMPLICIT_NULL = 3;

    /** As {@code equals}, but it stops where two stacks share their bottom. */
    @SuppressWarnings("ReferenceEquality")
    boolean sameAs(Labels other) {
        return this == other || (top == other.top && depth == other.depth && pop().sameAs(other.pop()));
    }

    Labels pop() {
        return beneath == null ? this : beneath;
    }

    Labels push(List<Integer> topFirst) {
        Labels stack = this;
        for (int i = topFirst.size() - 1; i >= 0; i--) {
            if (topFirst.get(i) != IMPLICIT_NULL) {
                stack = new Labels(topFirst.get(i), stack.depth + 1, stack);
            }
        }
        return stack;
    }

    /** Without the explicit null labels on top, which every router pops. */
    Labels withoutNulls() {
        return top == 0 || top == 2 ? pop().withoutNulls() : this;
    }

    List<Integer> toList() {
        return Stream.iterate(this, stack -> stack.depth > 0, Labels::pop)
                .map(Labels::top)
                .toList();
    }
}
