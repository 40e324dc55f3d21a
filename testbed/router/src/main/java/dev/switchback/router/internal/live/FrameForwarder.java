package dev.switchback.router.internal.live;

import dev.switchback.control.ControlLoop;
import dev.switchback.forwarding.Burst;
import dev.switchback.forwarding.Worker;
import dev.switchback.forwarding.packet.Verdict;
import dev.switchback.router.internal.port.FrameSink;
import dev.switchback.router.internal.port.Transport;
import org.agrona.DirectBuffer;

/** Moves one thread's frames: from a port, through the engine, and out of ports or up to the control loop. */
final class FrameForwarder implements FrameSink {
    private static final int EXTRA_FRAMES = 128;

    private final ControlLoop loop;
    private final Worker worker;
    private final Burst burst;
    private final Transport.Sender[] senders;
    private final RouterObserver observer;
    private final Runnable wakeControl;
    private final int longestFrame;
    private int inPort;

    FrameForwarder(
            ControlLoop loop,
            int worker,
            Transport.Sender[] senders,
            int longestFrame,
            RouterObserver observer,
            Runnable wakeControl) {
        this.loop = loop;
        this.worker = loop.engine().worker(worker);
        this.senders = senders;
        this.observer = observer;
        this.wakeControl = wakeControl;
        this.longestFrame = longestFrame;
        burst = new Burst(Transport.BATCH, longestFrame, EXTRA_FRAMES);
    }

    /** Forwards up to a batch, and returns how many frames it read. */
    int forwardBatch(int port, Transport.Receiver receiver) {
        inPort = port;
        burst.clear();
        int count = receiver.receive(this);
        if (burst.size() > 0) {
            worker.forward(burst, System.nanoTime());
            dispatch();
        }
        return count;
    }

    @Override
    public void accept(DirectBuffer frame, int offset, int length) {
        burst.add(inPort, frame, offset, Math.min(length, longestFrame));
    }

    private void dispatch() {
        boolean punted = false;
        for (int i = 0; i < burst.size(); i++) {
            Verdict verdict = burst.verdict(i);
            if (verdict == Verdict.FORWARDED) {
                senders[burst.outPort(i)].accept(burst.buffer(), burst.offset(i), burst.length(i));
            } else if (verdict == Verdict.PUNTED) {
                punted |= loop.offer(burst, i);
            } else {
                observer.dropped(burst, i);
            }
        }
        if (punted) {
            wakeControl.run();
        }
        for (Transport.Sender sender : senders) {
            sender.flush();
        }
    }
}
