package dev.switchback.control.bfd.internal;

import dev.switchback.control.base.internal.LoopServices;
import dev.switchback.control.base.internal.Timer;
import dev.switchback.control.bfd.BfdState;
import dev.switchback.control.bfd.BfdTimers;

/** The state machine of one asynchronous session (RFC 5880, section 6.8), with one timer for sending and detecting. */
abstract class BfdMachine extends Timer {
    private static final int NO_DIAGNOSTIC = 0;
    private static final int DETECTION_TIME_EXPIRED = 1;
    private static final int NEIGHBOUR_SIGNALLED_DOWN = 3;
    private static final int PATH_DOWN = 5;
    private static final int ADMINISTRATIVELY_DOWN = 7;

    final LoopServices services;
    final Negotiation negotiation;
    final int discriminator;
    BfdState state = BfdState.DOWN;
    BfdState remoteState = BfdState.DOWN;
    int remoteDiscriminator;
    int diagnostic;
    long falls;

    private final int plannedRemoteDiscriminator;
    private boolean remoteDemand;
    private long lastHeardNs = NEVER;
    private long lastPeriodicNs;
    private double jitter;

    /** Over an LSP the peer's discriminator comes from the plan; on a link it is 0 and learned. */
    BfdMachine(LoopServices services, BfdTimers timers, int discriminator, int plannedRemoteDiscriminator) {
        this.services = services;
        this.discriminator = discriminator;
        this.plannedRemoteDiscriminator = plannedRemoteDiscriminator;
        remoteDiscriminator = plannedRemoteDiscriminator;
        negotiation = new Negotiation(timers);
    }

    /** Sends a packet that {@link #describe} fills in. */
    abstract void transmit(boolean fin);

    /** Called after the state, or the state that the peer reports, has changed. */
    abstract void changed(long nowNs);

    /** Called after a periodic packet, once the next is scheduled. */
    abstract void sentPeriodic(long nowNs);

    final void startDown(long nowNs) {
        start(negotiation.wanted().transmitNs(), nowNs);
    }

    /** Starts as if it had long been Up. The peer's first packet may be {@code graceNs} late. */
    final void startUp(int peerDiscriminator, long graceNs, long nowNs) {
        state = BfdState.UP;
        remoteState = BfdState.UP;
        remoteDiscriminator = peerDiscriminator;
        negotiation.assumeAgreed();
        lastHeardNs = nowNs + graceNs;
        start(Long.MAX_VALUE, nowNs);
    }

    /** Picks a random phase, so that sessions made together do not send together. */
    private void start(long withinNs, long nowNs) {
        jitter = services.random().nextDouble();
        long phaseNs = (long) (services.random().nextDouble() * (double) Math.min(withinNs, gapNs()));
        lastPeriodicNs = nowNs + phaseNs - gapNs();
        reschedule();
    }

    /** Takes a packet that has passed every check. */
    final void receive(BfdPacket packet, long nowNs) {
        boolean news = remoteState != packet.state;
        remoteDiscriminator = packet.myDiscriminator;
        remoteState = packet.state;
        remoteDemand = packet.demand;
        lastHeardNs = nowNs;
        negotiation.receive(packet, state == BfdState.UP);
        BfdState next = next(packet.state);
        if (next != state) {
            int reason = next == BfdState.DOWN ? NEIGHBOUR_SIGNALLED_DOWN : diagnostic;
            enter(next, next == BfdState.UP ? NO_DIAGNOSTIC : reason, packet.poll, nowNs);
            return;
        }
        if (packet.poll && state != BfdState.ADMIN_DOWN) {
            transmit(true);
        }
        reschedule();
        if (news) {
            changed(nowNs);
        }
    }

    private BfdState next(BfdState heard) {
        return switch (state) {
            case ADMIN_DOWN -> state;
            case DOWN -> heard == BfdState.DOWN ? BfdState.INIT : heard == BfdState.INIT ? BfdState.UP : state;
            case INIT -> heard == BfdState.ADMIN_DOWN ? BfdState.DOWN : heard == BfdState.DOWN ? state : BfdState.UP;
            case UP -> heard == BfdState.ADMIN_DOWN || heard == BfdState.DOWN ? BfdState.DOWN : state;
        };
    }

    final void changeTimers(BfdTimers timers) {
        negotiation.want(timers, state == BfdState.UP, remoteDemand);
        reschedule();
    }

    final void changeAdminState(boolean down, long nowNs) {
        if (down != (state == BfdState.ADMIN_DOWN)) {
            enter(down ? BfdState.ADMIN_DOWN : BfdState.DOWN, ADMINISTRATIVELY_DOWN, false, nowNs);
        }
    }

    final void pathDown(long nowNs) {
        if (state == BfdState.INIT || state == BfdState.UP) {
            enter(BfdState.DOWN, PATH_DOWN, false, nowNs);
        }
    }

    final void describe(BfdPacket packet, boolean fin) {
        packet.state = state;
        packet.diagnostic = diagnostic;
        packet.fin = fin;
        packet.myDiscriminator = discriminator;
        packet.yourDiscriminator = remoteDiscriminator;
        negotiation.describe(packet);
    }

    @Override
    protected final void expire(long nowNs) {
        if (nowNs >= detectAtNs()) {
            lastHeardNs = NEVER;
            remoteDiscriminator = plannedRemoteDiscriminator;
            remoteDemand = false;
            negotiation.forgetPeer();
            if (state == BfdState.INIT || state == BfdState.UP) {
                remoteState = BfdState.DOWN;
                enter(BfdState.DOWN, DETECTION_TIME_EXPIRED, false, nowNs);
                return;
            }
        }
        boolean due = claimPeriodic(nowNs);
        if (due) {
            transmit(false);
        }
        reschedule();
        if (due) {
            sentPeriodic(nowNs);
        }
    }

    private void enter(BfdState next, int reason, boolean answersPoll, long nowNs) {
        falls += state == BfdState.UP ? 1 : 0;
        state = next;
        diagnostic = reason;
        negotiation.advertise(next == BfdState.UP);
        if (!answersPoll) {
            // If a periodic packet is due as well, this one serves for both.
            claimPeriodic(nowNs);
        }
        transmit(answersPoll);
        reschedule();
        changed(nowNs);
    }

    private boolean claimPeriodic(long nowNs) {
        boolean due = nowNs >= sendAtNs();
        if (due) {
            lastPeriodicNs = nowNs;
            jitter = services.random().nextDouble();
        }
        return due;
    }

    private void reschedule() {
        services.timers().schedule(this, Math.min(sendAtNs(), detectAtNs()));
    }

    private long detectAtNs() {
        return lastHeardNs == NEVER ? NEVER : lastHeardNs + negotiation.detectionTimeNs();
    }

    private long sendAtNs() {
        boolean onDemand = remoteDemand && state == BfdState.UP && remoteState == BfdState.UP && !negotiation.polling();
        return onDemand || !negotiation.peerListens() ? NEVER : lastPeriodicNs + gapNs();
    }

    private long gapNs() {
        double longest = negotiation.wanted().multiplier() == 1 ? 0.9 : 1;
        return (long) Math.ceil((0.75 + (longest - 0.75) * jitter) * (double) negotiation.transmitIntervalNs());
    }
}
