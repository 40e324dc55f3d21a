package dev.switchback.bench.workload;

import java.util.List;

/** A kind of table entry, and of the frames that take it. A group has four legs, weighted 4:3:2:1. */
public enum MixKind {
    /** Swaps the only label. */
    SWAP(1, 1),
    /** Swaps the only label for three. */
    SWAP_THREE(1, 3),
    /** Swaps the top label of two, through a group. */
    SWAP_GROUP(2, 1),
    /** Swaps the only label, from one VLAN to another. */
    SWAP_VLAN(1, 1),
    /** Pushes one label on IPv4, through a group. */
    PUSH_GROUP(0, 1),
    /** Pushes two labels on IPv4, through a group. */
    PUSH_TWO(0, 2),
    /** Pushes one label on IPv4 that came from a VLAN. */
    PUSH_VLAN(0, 1),
    /** Pushes one label on IPv6. */
    PUSH_IPV6(0, 1),
    /** Pushes a service label on IPv4, and hands it to a shared group that pushes one more. Not in the mix. */
    NESTED(0, 1);

    /** The kinds of the mix. */
    static final List<MixKind> MIX =
            List.of(SWAP, SWAP_THREE, SWAP_GROUP, SWAP_VLAN, PUSH_GROUP, PUSH_TWO, PUSH_VLAN, PUSH_IPV6);

    /** How many labels a frame arrives with. */
    final int labelsIn;

    /** How many labels a leg writes. */
    final int labelsOut;

    MixKind(int labelsIn, int labelsOut) {
        this.labelsIn = labelsIn;
        this.labelsOut = labelsOut;
    }

    boolean hasGroup() {
        return this == SWAP_GROUP || this == PUSH_GROUP || this == PUSH_TWO || this == NESTED;
    }

    boolean arrivesTagged() {
        return this == SWAP_VLAN || this == PUSH_VLAN;
    }
}
