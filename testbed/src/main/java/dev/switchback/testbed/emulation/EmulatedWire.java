package dev.switchback.testbed.emulation;

import java.util.Arrays;
import org.agrona.DirectBuffer;
import org.jspecify.annotations.Nullable;

/** One direction of a link: its delay, its faults and, under scaled traffic, its drop-tail queue. */
final class EmulatedWire {
    /** A queue holds at least this many frames, however slow its link is after scaling. */
    static final int MIN_QUEUE_FRAMES = 64;

    static final long QUEUE_FULL = -1;

    final int arc;
    final int from;
    final int to;
    final int inPort;

    final long delayNs;

    final DelayLine probes;

    /** Where there is a queue, control packets pass it in a lane of their own. */
    final DelayLine control;

    /** Null if no fault of the run hits it. */
    @Nullable
    WireFaults faults;

    @Nullable
    BfdPhaseShifter shifter;

    long probeFrames;
    long controlBytes;
    long queueDrops;
    double longestWaitNs;

    private final double frameNs;
    private final double queueNs;
    private final long lossSeed;
    private double busyUntilNs;

    /** {@code slot} and the one after it are the lanes' places in the receiver's agenda. */
    EmulatedWire(EmulationSetup setup, int arc, int slot, FramePool pool) {

        Settings settings = setup.settings;
        this.arc = arc;
        inPort = setup.wiring.inPort(arc);
        from = setup.wiring.from(arc);
        to = setup.wiring.to(arc);
        delayNs = setup.wiring.delayNs(arc);
        double scale = settings.probeSettings.trafficScale();
        frameNs = setup.frameNs(arc);
        queueNs = Math.max((double) settings.queueNs, MIN_QUEUE_FRAMES * frameNs);
        lossSeed = OutcomeHash.mix(settings.probeSettings.seed(), arc);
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

    /** Why a frame that is due to arrive now is lost, or {@link ProbeFate#NONE} if it arrives. */
    int fate(long nowNs, long tag, DirectBuffer frame, int offset, int length, PacketAccounts accounts) {
        boolean withheld =
                shifter != null && FrameTags.isControl(tag) && shifter.withholds(frame, offset, length, tag, nowNs);
        double loss = faults == null ? 0 : faults.loss(nowNs);
        if (withheld || loss == 1) {
            return ProbeFate.LINK_DOWN;
        }
        if (loss == 0) {
            return ProbeFate.NONE;
        }
        // A hash, and not a generator, so that one frame's luck does not depend on which others are sent.
        long luck = OutcomeHash.mix(lossSeed, accounts.identity(tag, frame, offset + length));
        return (luck >>> 11) * 0x1p-53 < loss ? ProbeFate.LINK_LOSS : ProbeFate.NONE;
    }

    boolean isCut(long timeNs) {
        return faults != null && faults.isCut(timeNs);
    }

    boolean isDark(long timeNs) {
        return faults != null && faults.isDark(timeNs);
    }

    /** As {@link WireFaults#cutsNs}. */
    long[] cutsNs() {
        return faults == null ? new long[0] : faults.cutsNs;
    }

    /** When the first cut after a time reaches the receiver, or {@link EventSchedule#NEVER}. */
    long nextCutNs(long timeNs) {
        return Arrays.stream(cutsNs())
                .filter(edgeNs -> edgeNs > timeNs && isCut(edgeNs))
                .findFirst()
                .orElse(EventSchedule.NEVER);
    }
}
