package dev.switchback.control.notice.internal;

import dev.switchback.control.base.internal.DatagramSender;
import dev.switchback.control.base.internal.LoopCounter;
import dev.switchback.control.base.internal.LoopServices;
import dev.switchback.control.base.internal.Timer;
import dev.switchback.control.base.internal.UdpFlow;
import dev.switchback.control.bfd.BfdKey;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The router at the far end of one link: sends it notices in batches, and again until it acknowledges them. */
public final class FloodingNeighbour extends Timer {
    private static final long FIRST_RETRY_NS = 20_000_000;
    private static final long SLOWEST_RETRY_NS = 1_000_000_000;

    final byte[] address;
    boolean live;

    private final LoopServices services;
    private final Supplier<@Nullable BfdKey> key;
    private final Map<Long, Notice> unsent = new LinkedHashMap<>();
    private final Map<Long, Notice> unacknowledged = new LinkedHashMap<>();
    private UdpFlow flow;
    private long retryAtNs = NEVER;
    private long retryNs = FIRST_RETRY_NS;

    FloodingNeighbour(LoopServices services, UdpFlow flow, byte[] address, Supplier<@Nullable BfdKey> key) {
        this.services = services;
        this.flow = flow;
        this.address = address;
        this.key = key;
    }

    public void setFlow(UdpFlow newFlow) {
        flow = newFlow;
    }

    int port() {
        return flow.port();
    }

    @Nullable
    BfdKey key() {
        return key.get();
    }

    void send(Notice notice, long nowNs) {
        if (live && !notice.equals(unacknowledged.put(notice.key(), notice))) {
            unsent.put(notice.key(), notice);
            services.timers().schedule(this, nowNs);
        }
    }

    void acknowledge(List<Notice> notices) {
        transmit(new NoticeFrame(true, notices));
    }

    void acknowledged(List<Notice> notices) {
        for (Notice notice : notices) {
            unacknowledged.remove(notice.key(), notice);
            unsent.remove(notice.key(), notice);
        }
        if (unacknowledged.isEmpty()) {
            reset();
        }
    }

    void reset() {
        unsent.clear();
        unacknowledged.clear();
        retryAtNs = NEVER;
        retryNs = FIRST_RETRY_NS;
        services.timers().cancel(this);
    }

    @Override
    protected void expire(long nowNs) {
        boolean retry = nowNs >= retryAtNs;
        List<Notice> due = List.copyOf((retry ? unacknowledged : unsent).values());
        for (int from = 0; from < due.size(); from += NoticeFrame.MAX_NOTICES) {
            transmit(new NoticeFrame(false, due.subList(from, Math.min(from + NoticeFrame.MAX_NOTICES, due.size()))));
        }
        for (Notice notice : due) {
            services.counters()
                    .count(
                            unsent.containsKey(notice.key())
                                    ? LoopCounter.NOTICES_SENT
                                    : LoopCounter.NOTICES_RETRANSMITTED);
        }
        retryNs = unsent.isEmpty() && retry ? Math.min(2 * retryNs, SLOWEST_RETRY_NS) : FIRST_RETRY_NS;
        retryAtNs = Math.min(retry ? NEVER : retryAtNs, nowNs + retryNs);
        unsent.clear();
        services.timers().schedule(this, retryAtNs);
    }

    private void transmit(NoticeFrame frame) {
        services.outbox().send(flow, frame.encode(services.outbox().buffer(), DatagramSender.PAYLOAD, key.get()));
    }
}
