package dev.switchback.testbed.emulation;

/**
 * When BFD packets pass the cuts of one run.
 *
 * @param constructed false if every session keeps the random phase of its trial. If true, each session's last packet
 *     passes a cut at a chosen moment, and its first packet after a repair comes as late as its timers allow
 * @param earlyShare how long before a cut that last packet passes, as a share of the interval
 * @param handshakeWay 0 or 1 if a handshake is to be half done when its link is cut again, for the direction of the link
 *     in which it starts; otherwise {@link #NO_HANDSHAKE}
 */
record BfdPhase(boolean constructed, double earlyShare, int handshakeWay) {
    static final int NO_HANDSHAKE = -1;
    static final BfdPhase RANDOM = new BfdPhase(false, 0, NO_HANDSHAKE);

    /** A packet of every session has just got through. */
    static final BfdPhase JUST_RECEIVED = new BfdPhase(true, 0, NO_HANDSHAKE);
}
