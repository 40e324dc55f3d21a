package dev.switchback.forwarding;

import java.util.List;
import java.util.OptionalInt;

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
     */
    public record Choice(Group group, int bucket, int leg, boolean bypass) {}
}
