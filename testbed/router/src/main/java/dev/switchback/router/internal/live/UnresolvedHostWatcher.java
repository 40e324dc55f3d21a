package dev.switchback.router.internal.live;

import dev.switchback.control.SignalEvent;
import dev.switchback.control.internal.subnet.Subnet;
import dev.switchback.forwarding.Burst;
import dev.switchback.forwarding.packet.DropReason;
import dev.switchback.router.internal.port.FrameHeaders;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;

/**
 * Starts address resolution for the destination of a packet that was dropped because its MAC address is unknown. It
 * does so at most once every few milliseconds.
 */
final class UnresolvedHostWatcher implements RouterObserver {
    private static final long GAP_NS = 5_000_000;

    private final RouterObserver next;
    private final Consumer<Subnet> seek;
    private final AtomicLong allowedAtNs = new AtomicLong(System.nanoTime());

    UnresolvedHostWatcher(RouterObserver next, Consumer<Subnet> seek) {
        this.next = next;
        this.seek = seek;
    }

    @Override
    public void signalChanged(String signal, SignalEvent event, long nowNs) {
        next.signalChanged(signal, event, nowNs);
    }

    @Override
    public void dropped(Burst burst, int i) {
        next.dropped(burst, i);
        if (burst.dropReason(i) != DropReason.UNRESOLVED_NEXT_HOP) {
            return;
        }
        long nowNs = System.nanoTime();
        long allowedNs = allowedAtNs.get();
        int end = burst.offset(i) + burst.length(i);
        if (nowNs - allowedNs >= 0 && allowedAtNs.compareAndSet(allowedNs, nowNs + GAP_NS)) {
            int ip = FrameHeaders.afterLabels(burst.buffer(), burst.offset(i), end);
            boolean ipv6 = ip < end && FrameHeaders.u8(burst.buffer(), ip) >> 4 == 6;
            byte[] address = new byte[ipv6 ? 16 : 4];
            int at = ip + (ipv6 ? 24 : 16);
            if (at + address.length <= end) {
                burst.buffer().getBytes(at, address);
                seek.accept(Subnet.of(address));
            }
        }
    }
}
