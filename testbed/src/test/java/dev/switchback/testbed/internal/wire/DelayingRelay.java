package dev.switchback.testbed.internal.wire;

import dev.switchback.router.internal.port.FrameSink;
import dev.switchback.router.internal.port.Interface;
import dev.switchback.router.internal.port.Transport;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.locks.LockSupport;
import org.agrona.DirectBuffer;
import org.agrona.concurrent.UnsafeBuffer;

/** A long line between two real interfaces, which can be cut at its far end. It runs on a thread of its own. */
final class DelayingRelay implements AutoCloseable {
    private static final int NEAR = 0;
    private static final int FAR = 1;
    private static final long POLL_NS = 200_000;
    private static final long MAX_RUN_NS = 60_000_000_000L;

    private final List<Interface> ends;
    private final long delayNs;
    private final Deque<InFlight> line = new ArrayDeque<>();
    private final Thread thread = new Thread(this::relay, "delaying-relay");
    private volatile boolean armed;
    private volatile boolean closed;
    private boolean cut;

    private record InFlight(int to, long dueNs, byte[] frame) {}

    DelayingRelay(Interface near, Interface far, long delayNs) {
        ends = List.of(near, far);
        this.delayNs = delayNs;
        thread.start();
    }

    /** Cuts the line at the far end, just behind the next frame that enters there. */
    void cutAfterNextFrameFromFarEnd() {
        armed = true;
    }

    @Override
    public void close() throws InterruptedException {
        closed = true;
        thread.join();
    }

    private void relay() {
        List<Transport.Sender> senders = ends.stream().map(Interface::newSender).toList();
        for (long startNs = System.nanoTime(); !closed && System.nanoTime() - startNs < MAX_RUN_NS; ) {
            for (int end : new int[] {NEAR, FAR}) {
                FrameSink sink = (frame, offset, length) -> enter(end, frame, offset, length);
                ends.get(end).receiver().receive(sink);
                ends.get(end).urgentReceiver().receive(sink);
            }
            while (!line.isEmpty() && line.getFirst().dueNs() - System.nanoTime() <= 0) {
                InFlight due = line.removeFirst();
                if (due.to() == NEAR || !cut) {
                    senders.get(due.to()).accept(new UnsafeBuffer(due.frame()), 0, due.frame().length);
                }
            }
            senders.forEach(Transport.Sender::flush);
            LockSupport.parkNanos(POLL_NS);
        }
    }

    private void enter(int end, DirectBuffer frame, int offset, int length) {
        if (end == NEAR || !cut) {
            byte[] copy = new byte[length];
            frame.getBytes(offset, copy);
            line.add(new InFlight(1 - end, System.nanoTime() + delayNs, copy));
            cut |= end == FAR && armed;
        }
    }
}
