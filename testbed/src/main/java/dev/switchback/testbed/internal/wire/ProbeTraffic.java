package dev.switchback.testbed.internal.wire;

import dev.switchback.control.plan.Network;
import dev.switchback.router.internal.port.FrameHeaders;
import dev.switchback.router.internal.port.FrameSink;
import dev.switchback.router.internal.port.Interface;
import dev.switchback.router.internal.port.Poller;
import dev.switchback.router.internal.port.Transport;
import dev.switchback.testbed.fault.Fault;
import dev.switchback.testbed.internal.meter.FaultHistory;
import dev.switchback.testbed.internal.meter.FlowMeter;
import dev.switchback.testbed.internal.meter.Probe;
import dev.switchback.testbed.measure.Flow;
import dev.switchback.testbed.measure.FlowResult;
import java.util.List;
import org.agrona.DirectBuffer;
import org.agrona.concurrent.UnsafeBuffer;

/** Sends the probes of some flows on time and meters those that arrive, all on the calling thread. */
public final class ProbeTraffic implements AutoCloseable {
    private static final long DRAIN_NS = 100_000_000;

    /** Waking for every probe would cost more than forwarding it. */
    private static final long TICK_NS = 250_000;

    private static final int TTL = 22;

    private final List<Flow> flows;
    private final Probe probe;
    private final List<Interface> hosts;
    private final List<Transport.Sender> senders;
    private final Poller poller;
    private final UnsafeBuffer frame = new UnsafeBuffer(new byte[Probe.BYTES]);
    private final FaultHistory history;
    private final FlowMeter meter;
    private final long[] sent;
    private final long[] dueNs;
    private final java.util.Queue<Runnable> marks = new java.util.concurrent.ConcurrentLinkedQueue<>();
    private long originNs;
    private int host;
    private long misdelivered;
    private long latestNs;

    /** {@code hosts} are by node. */
    public ProbeTraffic(List<Flow> flows, Probe probe, List<Interface> hosts, Network network) {
        this.flows = flows;
        this.probe = probe;
        this.hosts = hosts;
        senders = hosts.stream().map(Interface::newSender).toList();
        poller = new Poller(hosts.stream().map(Interface::receiver).toList(), false);
        history = new FaultHistory(network);
        meter = new FlowMeter(flows, history);
        sent = new long[flows.size()];
        dueNs = flows.stream().mapToLong(Flow::phaseNs).toArray();
    }

    /** Notes a fault or a repair with its actual time, from any thread. */
    public void mark(Fault fault) {
        marks.add(() -> history.add(fault));
    }

    /** Sends for a time from {@code startNs}, which is on the clock of {@link System#nanoTime}, and then drains. */
    public void run(long startNs, long durationNs) {
        originNs = startNs;
        FrameSink sink = this::arrived;
        long nextNs = 0;
        for (long nowNs = now(); nowNs < durationNs + DRAIN_NS; nowNs = now()) {
            if (nowNs >= nextNs) {
                nextNs = Math.max(nowNs + TICK_NS, sendDue(nowNs, durationNs));
            }
            poller.await(Math.min(nextNs, durationNs + DRAIN_NS) - now());
            for (Runnable mark = marks.poll(); mark != null; mark = marks.poll()) {
                mark.run();
            }
            for (host = 0; host < hosts.size(); host++) {
                if (poller.ready(host)) {
                    hosts.get(host).receiver().receive(sink);
                }
            }
        }
    }

    /** As {@link FlowMeter#finish}. */
    public List<FlowResult> finish(long steadyNs, long durationNs) {
        return meter.finish(sent, steadyNs, durationNs);
    }

    /** Probes that reached a host that is not their target, or kept a label. */
    public long misdelivered() {
        return misdelivered;
    }

    /** How far behind its schedule the sender fell at worst. */
    public long latestNs() {
        return latestNs;
    }

    /** Returns when the next probe is due. */
    private long sendDue(long nowNs, long durationNs) {
        long nextNs = Long.MAX_VALUE;
        for (int id = 0; id < dueNs.length; id++) {
            Flow flow = flows.get(id);
            if (dueNs[id] <= nowNs && nowNs < durationNs) {
                latestNs = Math.max(latestNs, nowNs - flow.phaseNs() - sent[id] * flow.intervalNs());
                probe.write(id, sent[id]++, nowNs, frame, 0);
                senders.get(flow.source()).accept(frame, 0, Probe.BYTES);
                // After a stall it catches up at twice its rate: a sudden burst of probes would overload the routers.
                dueNs[id] = Math.max(flow.phaseNs() + sent[id] * flow.intervalNs(), nowNs + flow.intervalNs() / 2);
            }
            nextNs = Math.min(nextNs, dueNs[id]);
        }
        senders.forEach(Transport.Sender::flush);
        return nowNs < durationNs ? nextNs : Long.MAX_VALUE;
    }

    private void arrived(DirectBuffer bytes, int offset, int length) {
        if (!probe.matches(bytes, offset, length)) {
            return;
        }
        int end = offset + length;
        int id = Probe.flow(bytes, end);
        long sequence = Probe.sequence(bytes, end);
        if (sequence >= sent[id]) {
            return;
        }
        if (flows.get(id).target() == host && length == Probe.BYTES) {
            meter.received(id, sequence, Probe.sentNs(bytes, end), now(), FrameHeaders.u8(bytes, offset + TTL));
        } else {
            misdelivered++;
        }
    }

    private long now() {
        return System.nanoTime() - originNs;
    }

    @Override
    public void close() {
        poller.close();
    }
}
