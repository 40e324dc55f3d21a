package dev.switchback.forwarding;

/** What a label or a prefix leads to. */
public sealed interface Target permits Leg, Group, Terminal {
    /** Hands the frame to the host as it arrived, without a TTL check. */
    Target HOST = Terminal.PUNT;

    /** Drops the frame without an ICMP error. */
    Target DISCARD = Terminal.DROP;
}
