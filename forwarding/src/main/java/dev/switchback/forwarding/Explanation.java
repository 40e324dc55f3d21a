package dev.switchback.forwarding;

import java.util.List;
import java.util.Objects;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;

/**
 * Why a frame went where it did. See {@link Burst#explain}.
 *
 * @param hash the flow's hash, unless the frame has no flow key
 * @param choices the groups that chose a leg for it, in order; empty if its entry was a leg
 * @param otherPorts the ports, ascending, by which other flows of those groups leave under the present signals
 */
public record Explanation(OptionalInt hash, List<Choice> choices, List<Integer> otherPorts) {
    /**
     * One group's choice.
     *
     * @param group the group
     * @param bucket the flow's bucket, or -1 without a hash
     * @param leg the leg taken
     * @param bypass whether the group served as a next hop's bypass
     * @param otherLegs the legs, ascending, that the group gives to other flows under the present signals
     */
    public record Choice(Group group, int bucket, int leg, boolean bypass, List<Integer> otherLegs) {
        /** A choice that says nothing of other flows. */
        public Choice(Group group, int bucket, int leg, boolean bypass) {
            this(group, bucket, leg, bypass, List.of());
        }

        /** Compares what was chosen for the frame itself, so {@code otherLegs} is left out. */
        @Override
        public boolean equals(@Nullable Object other) {
            return other instanceof Choice that
                    && group.equals(that.group)
                    && bucket == that.bucket
                    && leg == that.leg
                    && bypass == that.bypass;
        }

        @Override
        public int hashCode() {
            return Objects.hash(group, bucket, leg, bypass);
        }
    }
}
