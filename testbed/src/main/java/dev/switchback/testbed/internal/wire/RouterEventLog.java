package dev.switchback.testbed.internal.wire;

import dev.switchback.control.SignalEvent;
import dev.switchback.control.plan.Plan;
import dev.switchback.forwarding.Burst;
import dev.switchback.forwarding.packet.DropReason;
import dev.switchback.router.internal.live.RouterObserver;
import dev.switchback.testbed.fault.Fault;
import dev.switchback.testbed.internal.meter.Probe;
import dev.switchback.testbed.internal.meter.Timeline;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.atomic.AtomicLongArray;

/** Collects what all the routers of an experiment do, between its {@link #start} and its {@link #stop}. Safe for any thread. */
final class RouterEventLog {
    private final Timeline timeline;
    private final Probe probe;
    private final AtomicLongArray drops = new AtomicLongArray(DropReason.values().length);
    private volatile boolean watching;
    private long originNs;

    RouterEventLog(Plan plan, Probe probe) {
        timeline = new Timeline(plan);
        this.probe = probe;
    }

    RouterObserver at(int node) {
        return new RouterObserver() {
            @Override
            public void signalChanged(String signal, SignalEvent event, long nowNs) {
                signal(node, signal, event, nowNs);
            }

            @Override
            public void dropped(Burst burst, int i) {
                if (watching && probe.matches(burst.buffer(), burst.offset(i), burst.length(i))) {
                    drops.incrementAndGet(burst.dropReason(i).ordinal());
                }
            }
        };
    }

    synchronized void start(long nowNs) {
        originNs = nowNs;
        watching = true;
    }

    /** After this, the timeline is the caller's. */
    synchronized Timeline stop() {
        watching = false;
        return timeline;
    }

    synchronized void fault(Fault fault, long timeNs) {
        timeline.fault(fault, timeNs);
    }

    /** The probes that the engines dropped, by reason. */
    Map<String, Long> dropped() {
        Map<String, Long> counts = new TreeMap<>();
        for (DropReason reason : DropReason.values()) {
            if (drops.get(reason.ordinal()) > 0) {
                counts.put(reason.id(), drops.get(reason.ordinal()));
            }
        }
        return counts;
    }

    private synchronized void signal(int node, String signal, SignalEvent event, long nowNs) {
        if (watching) {
            timeline.signal(node, signal, event, nowNs - originNs);
        }
    }
}
