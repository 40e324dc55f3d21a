package dev.switchback.forwarding.program;

/** A group's choice, which a {@link PacketProgram} may change. Valid only during the call that it is passed to. */
public interface LegChoice {
    /** A number that no other group of the router has while this one is installed. */
    int group();

    /** How many legs the group has. They are numbered from 0. */
    int legs();

    /** Whether a leg can carry this packet, by its next hop or by a bypass. */
    boolean isLive(int leg);

    /** The share of the group's traffic that a leg carries now, from 0 to 1. It is 0 for a dead leg or an idle backup. */
    double share(int leg);

    /** The leg that the packet takes unless the program picks another. */
    int chosen();

    /**
     * Sends the packet by a leg.
     *
     * @throws IllegalArgumentException if that leg is not live
     */
    void pick(int leg);
}
