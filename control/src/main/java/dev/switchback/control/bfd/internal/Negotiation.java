package dev.switchback.control.bfd.internal;

import dev.switchback.control.bfd.BfdTimers;

/** The intervals of one session, and the Poll Sequences that change them (RFC 5880, sections 6.5 and 6.8.2 to 6.8.4). */
final class Negotiation {
    private static final long SLOW_NS = 1_000_000_000;
    private static final long INITIAL_REMOTE_RX_NS = 1000;

    private BfdTimers wanted;
    private long advertisedTxNs;
    private long advertisedRxNs;
    private long activeTxNs;
    private long activeRxNs;
    private long remoteTxNs;
    private long remoteRxNs = INITIAL_REMOTE_RX_NS;
    private int remoteMultiplier;
    private boolean multiplierUntold;
    private Poll poll = Poll.NONE;

    private enum Poll {
        NONE,
        STARTED,
        SENT,
        /** More Finals may be on their way, and would be taken for answers to a new Poll. */
        ANSWERED
    }

    Negotiation(BfdTimers timers) {
        wanted = timers;
        advertise(false);
        poll = Poll.NONE;
    }

    /** Jumps to the end of a negotiation with a peer that has our timers. */
    void assumeAgreed() {
        advertise(true);
        poll = Poll.NONE;
        activeTxNs = advertisedTxNs;
        remoteTxNs = advertisedRxNs;
        remoteRxNs = advertisedTxNs;
        remoteMultiplier = wanted.multiplier();
    }

    BfdTimers wanted() {
        return wanted;
    }

    /** While Up, a change of intervals waits for the Poll Sequence of the one before it. */
    void want(BfdTimers timers, boolean up, boolean remoteDemand) {
        // A peer in Demand mode gets no periodic packets, so only a Poll can tell it (RFC 5880, section 6.6).
        multiplierUntold |= remoteDemand && timers.multiplier() != wanted.multiplier();
        wanted = timers;
        if (!up || poll == Poll.NONE || (remoteDemand && poll == Poll.ANSWERED)) {
            advertise(up);
        }
    }

    /** Offers what is wanted. While Up, sending slower and expecting faster both wait for the peer's Final. */
    void advertise(boolean up) {
        long txNs = up ? wanted.transmitNs() : Math.max(wanted.transmitNs(), SLOW_NS);
        if (multiplierUntold || txNs != advertisedTxNs || wanted.receiveNs() != advertisedRxNs) {
            advertisedTxNs = txNs;
            advertisedRxNs = wanted.receiveNs();
            multiplierUntold = false;
            poll = Poll.STARTED;
        }
        activeTxNs = up ? Math.min(activeTxNs, advertisedTxNs) : advertisedTxNs;
        activeRxNs = up ? Math.max(activeRxNs, advertisedRxNs) : advertisedRxNs;
    }

    void receive(BfdPacket packet, boolean up) {
        remoteTxNs = packet.desiredTxNs;
        remoteRxNs = packet.requiredRxNs;
        remoteMultiplier = packet.multiplier;
        if (poll == Poll.SENT && packet.fin) {
            poll = Poll.ANSWERED;
            activeTxNs = advertisedTxNs;
            activeRxNs = advertisedRxNs;
        } else if (poll == Poll.ANSWERED && !packet.fin) {
            poll = Poll.NONE;
            advertise(up);
        }
    }

    /** A silent peer's wish for no packets lapses, or neither end would ever speak again. */
    void forgetPeer() {
        remoteRxNs = INITIAL_REMOTE_RX_NS;
    }

    /** Fills in a packet's timers and its P bit, which a Final never has. */
    void describe(BfdPacket packet) {
        packet.multiplier = wanted.multiplier();
        packet.desiredTxNs = advertisedTxNs;
        packet.requiredRxNs = advertisedRxNs;
        packet.poll = polling() && !packet.fin;
        if (packet.poll) {
            poll = Poll.SENT;
        }
    }

    boolean polling() {
        return poll == Poll.STARTED || poll == Poll.SENT;
    }

    boolean peerListens() {
        return remoteRxNs != 0;
    }

    long transmitIntervalNs() {
        return Math.max(activeTxNs, remoteRxNs);
    }

    long detectionTimeNs() {
        return remoteMultiplier * Math.max(activeRxNs, remoteTxNs);
    }
}
