package dev.switchback.bench.suite;

import dev.switchback.bench.workload.FlowOrder;
import dev.switchback.bench.workload.WorkNotDone;
import dev.switchback.control.ControlHost;
import dev.switchback.control.ControlLoop;
import dev.switchback.control.ControlSettings;
import dev.switchback.control.SignalEvent;
import dev.switchback.control.Start;
import dev.switchback.control.bfd.BfdTimers;
import dev.switchback.control.plan.RouterTables;
import dev.switchback.forwarding.Burst;
import dev.switchback.forwarding.RouterConfig;
import dev.switchback.forwarding.packet.Verdict;
import org.agrona.DirectBuffer;

/**
 * Two routers whose ports 0 are joined by a wire without delay, with every BFD session Up. Their clock jumps from one
 * timer to the next. Each packet crosses the other's engine, on worker 0, and its queue to the control loop.
 */
final class BfdRouterPair implements AutoCloseable {
    static final long INTERVAL_NS = 10_000_000;
    static final int MULTIPLIER = 3;

    final End near;
    final End far;
    long nowNs;

    BfdRouterPair(RouterTables nearTables, RouterTables farTables, int workers) {
        near = new End(nearTables, workers, 1);
        far = new End(farTables, 1, 2);
    }

    /** Moves to the next timer, but by at least the given time, and lets both routers do all that is due. */
    void step(long minStepNs) {
        runAt(Math.max(nowNs + minStepNs, nextDeadlineNs()));
    }

    /** Runs every timer up to the given time, and the routers at that time. */
    void runUntil(long endNs) {
        while (nextDeadlineNs() < endNs) {
            step(0);
        }
        runAt(endNs);
    }

    private void runAt(long timeNs) {
        nowNs = timeNs;
        do {
            near.loop.poll(nowNs);
            far.receive();
            far.loop.poll(nowNs);
            near.receive();
        } while (nextDeadlineNs() <= nowNs);
    }

    private long nextDeadlineNs() {
        return Math.min(near.loop.nextDeadlineNs(), far.loop.nextDeadlineNs());
    }

    @Override
    public void close() {
        near.loop.close();
        far.loop.close();
    }

    /** One router, with the frames on their way to it. */
    final class End implements ControlHost {
        final ControlLoop loop;
        long packetsHeard;
        long lastHeardNs;
        long signalsFallen;

        /** Whether the wire loses what is sent to this end. */
        boolean deaf;

        private final Burst arriving = new Burst(FlowOrder.BURST);

        End(RouterTables tables, int workers, long seed) {
            ControlSettings settings = ControlSettings.builder()
                    .engine(RouterConfig.builder().workers(workers).build())
                    .start(Start.UP)
                    .graceNs(INTERVAL_NS)
                    .bfd(BfdTimers.of(INTERVAL_NS, MULTIPLIER))
                    .seed(seed)
                    .build();
            loop = new ControlLoop(tables, settings, this, 0);
        }

        @Override
        public void transmit(int port, DirectBuffer frame, int offset, int length) {
            End other = this == near ? far : near;
            if (other.arriving.size() == FlowOrder.BURST) {
                other.receive();
            }
            if (!other.deaf) {
                other.arriving.add(port, frame, offset, length);
            }
        }

        @Override
        public void signalChanged(String signal, SignalEvent event, long atNs) {
            if (event == SignalEvent.DETECTED) {
                signalsFallen++;
            }
        }

        private void receive() {
            if (arriving.size() == 0) {
                return;
            }
            loop.engine().worker(0).forward(arriving, nowNs);
            for (int i = 0; i < arriving.received(); i++) {
                if (arriving.verdict(i) != Verdict.PUNTED || !loop.offer(arriving, i)) {
                    throw new WorkNotDone("A BFD packet did not reach the control loop.");
                }
            }
            packetsHeard += arriving.received();
            lastHeardNs = nowNs;
            arriving.clear();
        }
    }
}
