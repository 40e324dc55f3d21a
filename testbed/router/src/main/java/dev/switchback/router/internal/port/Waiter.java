package dev.switchback.router.internal.port;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.channels.SelectionKey;
import java.nio.channels.Selector;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;

/** Lets one thread sleep until one of its receivers has frames, or another thread wakes it. */
public interface Waiter extends AutoCloseable {
    /** Returns at once if the timeout is not positive. */
    void await(long timeoutNs);

    /** Whether the last wait found that the i-th receiver may have frames. */
    boolean ready(int i);

    /** Whether an interface has changed its state since the last call, where that is watched. */
    default boolean takeLinkNews() {
        return false;
    }

    /** For any thread. */
    void wake();

    @Override
    void close();

    /** For receivers that are all of one kind. */
    static Waiter of(List<? extends Transport.Receiver> receivers) {
        if (receivers.isEmpty()) {
            return new Timed();
        }
        return receivers.get(0) instanceof PacketSocket
                ? new Poller(receivers.stream().map(PacketSocket.class::cast).toList(), false)
                : new Selecting(receivers.stream().map(UdpTunnel.class::cast).toList());
    }

    /** Waits for no receiver, on any system. */
    final class Timed implements Waiter {
        private final Semaphore bell = new Semaphore(0);

        @Override
        public void await(long timeoutNs) {
            try {
                if (bell.tryAcquire(timeoutNs, TimeUnit.NANOSECONDS)) {
                    bell.drainPermits();
                }
            } catch (InterruptedException e) {
                Thread.currentThread().interrupt();
            }
        }

        @Override
        public boolean ready(int i) {
            return false;
        }

        @Override
        public void wake() {
            bell.release();
        }

        @Override
        public void close() {}
    }

    /** Waits for UDP tunnels, to the millisecond. */
    final class Selecting implements Waiter {
        private final Selector selector;
        private final boolean[] ready;
        private final Consumer<SelectionKey> mark;

        Selecting(List<UdpTunnel> tunnels) {
            ready = new boolean[tunnels.size()];
            mark = key -> ready[(Integer) key.attachment()] = true;
            try {
                selector = Selector.open();
                for (int i = 0; i < ready.length; i++) {
                    tunnels.get(i).channel.register(selector, SelectionKey.OP_READ, i);
                }
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        }

        @Override
        public void await(long timeoutNs) {
            Arrays.fill(ready, false);
            try {
                if (timeoutNs > 0) {
                    selector.select(mark, Math.max(1, timeoutNs / 1_000_000));
                } else {
                    selector.selectNow(mark);
                }
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        }

        @Override
        public boolean ready(int i) {
            return ready[i];
        }

        @Override
        public void wake() {
            selector.wakeup();
        }

        @Override
        public void close() {
            org.agrona.CloseHelper.quietClose(selector);
        }
    }
}
