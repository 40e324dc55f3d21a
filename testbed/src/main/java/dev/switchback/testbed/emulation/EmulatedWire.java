package dev.switchback.testbed.emulation;

import dev.switchback.control.plan.Network;
import dev.switchback.testbed.internal.meter.Probe;
import java.util.SplittableRandom;

/** One direction of a link: its delay, its faults and, under scaled traffic, its drop-tail queue. */
final class EmulatedWire {
    /** A queue holds at least this many frames, however slow its link is after scaling. */
    static final int MIN_QUEUE_FRAMES = 64;

    static final long QUEUE_FULL = -1;

    final int arc;
    final int from;
    final int to;
    final int inPort;

    /** At least 1, so that all the frames of one instant are on their way before it comes. */
    final long delayNs;

    final DelayLine probes;

    /** Where there is a queue, control packets pass it in a lane of their own. */
    final DelayLine control;

    long probeFrames;
    long controlBytes;
    long queueDrops;
    double longestWaitNs;

    private final double frameNs;
    private final double queueNs;
    private final SplittableRandom random;
    private double busyUntilNs;
    private long cutUntilNs;
    private double loss;

    /** {@code slot} and the one after it are the lanes' places in the receiver's agenda. */
    EmulatedWire(Network network, int arc, int inPort, int slot, Settings settings, FramePool pool) {
        this.arc = arc;
        this.inPort = inPort;
        from = network.from(arc);
        to = network.to(arc);
        delayNs = Math.max(1, Math.round(network.arc(arc).delayMs() * 1e6));
        double scale = settings.probeSettings.trafficScale();
        frameNs = scale == 0 ? 0 : 8e9 * Probe.BYTES / (network.arc(arc).capacityBps() * scale);
        queueNs = Math.max((double) settings.queueNs, MIN_QUEUE_FRAMES * frameNs);
        random = new SplittableRandom(new SplittableRandom(~settings.probeSettings.seed()).nextLong() ^ arc);
        probes = new DelayLine(this, slot, pool);
        control = scale == 0 ? probes : new DelayLine(this, slot + 1, pool);
    }

    /** When a probe that is sent now arrives, or {@link #QUEUE_FULL}. */
    long admit(long nowNs) {
        if (frameNs == 0) {
            probeFrames++;
            return nowNs + delayNs;
        }
        double waitNs = Math.max(0, busyUntilNs - (double) nowNs);
        if (waitNs + frameNs > queueNs) {
            queueDrops++;
            return QUEUE_FULL;
        }
        probeFrames++;
        longestWaitNs = Math.max(longestWaitNs, waitNs);
        busyUntilNs = nowNs + waitNs + frameNs;
        return (long) busyUntilNs + delayNs;
    }

    /** Sets the share of frames that are lost. A cut also loses whatever entered before its repair. */
    void setLoss(double share, long nowNs) {
        if (share == 1) {
            cutUntilNs = Long.MAX_VALUE;
        } else if (cutUntilNs == Long.MAX_VALUE) {
            cutUntilNs = nowNs + delayNs;
        }
        loss = share;
    }

    /** Why a frame that is due to arrive now is lost, or {@link ProbeFate#NONE} if it arrives. */
    int fate(long nowNs) {
        if (nowNs < cutUntilNs) {
            return ProbeFate.LINK_DOWN;
        }
        return loss > 0 && random.nextDouble() < loss ? ProbeFate.LINK_LOSS : ProbeFate.NONE;
    }
}
