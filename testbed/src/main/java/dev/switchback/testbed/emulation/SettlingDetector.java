package dev.switchback.testbed.emulation;

import dev.switchback.testbed.internal.meter.Timeline;
import java.util.Arrays;
import java.util.Objects;

/**
 * Decides when the network has settled, so that the run can end. It watches the routers and knows the timers' bounds,
 * but no result is computed from those.
 */
final class SettlingDetector {
    /** A BFD session that is down sends at least this often (RFC 5880 section 6.8.3). */
    static final long SLOW_BFD_NS = 1_000_000_000;

    /** Random loss and filling queues give no sign that they are done, so they are watched for a fixed time. */
    static final long LOSS_WATCH_NS = 1_000_000_000;

    static final long QUEUE_WATCH_NS = 500_000_000;

    private static final long MAX_LOSSY_WAIT_NS = 3_000_000_000L;
    private static final long MAX_WAIT_NS = 60_000_000_000L;

    private final EmulationSetup setup;
    private final EmulatedNetwork fabric;
    private final Timeline timeline;
    private final boolean lossy;
    private final long detectionNs;
    private final long longestLinkNs;

    /** {@code lossy} says whether a link loses a part of its frames after the last fault or repair. */
    SettlingDetector(EmulationSetup setup, EmulatedNetwork fabric, Timeline timeline, boolean lossy) {
        this.setup = setup;
        this.fabric = fabric;
        this.timeline = timeline;
        this.lossy = lossy;
        detectionNs = setup.detectionNs();
        longestLinkNs = Arrays.stream(fabric.wires)
                .filter(Objects::nonNull)
                .mapToLong(wire -> wire.delayNs)
                .max()
                .orElse(0);
    }

    boolean isSettled() {
        long nowNs = fabric.nowNs();
        long travelNs = Math.max(longestLinkNs, fabric.accounts.longestControlDelayNs) + 1;
        long sinceChangeNs = nowNs - Math.max(timeline.lastChangeNs(), fabric.accounts.originNs);
        long sinceEventNs = nowNs - timeline.lastEventNs();
        if (sinceEventNs <= detectionNs + travelNs + (lossy ? LOSS_WATCH_NS : 0)
                || sinceChangeNs
                        <= travelNs
                                + (setup.reroutesMonitoredPaths ? detectionNs : 0)
                                + (setup.settings.probeSettings.trafficScale() > 0 ? QUEUE_WATCH_NS : 0)
                || !Arrays.stream(fabric.awake).allMatch(scheduler -> scheduler.router.isSettled())) {
            return false;
        }
        boolean mayComeUp = timeline.sawRepair() || lossy || setup.reroutesMonitoredPaths;
        if (!mayComeUp) {
            return true;
        }
        boolean handshakesOver = sinceChangeNs > setup.slowBfdNs() + 3 * travelNs
                || Arrays.stream(fabric.awake).noneMatch(scheduler -> scheduler.router.hasSessionDown());
        // A session that came up just before a cut has its peer's slow timers, and takes that long to notice.
        return handshakesOver
                && Arrays.stream(fabric.awake).noneMatch(scheduler -> scheduler.router.hasSlowSession(detectionNs));
    }

    /** Whether to stop waiting, as for a lossy link on which BFD flaps for ever. */
    boolean hasTimedOut() {
        long maxWaitNs = (lossy ? MAX_LOSSY_WAIT_NS : MAX_WAIT_NS)
                + setup.timersNs
                + setup.slowBfdNs() * (lossy ? 0 : setup.settings.bfdMultiplier)
                + detectionNs;
        return fabric.nowNs() - Math.max(timeline.lastEventNs(), fabric.accounts.originNs) > maxWaitNs;
    }
}
