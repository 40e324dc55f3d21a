package dev.switchback.router.internal.live;

import dev.switchback.router.internal.port.Transport;
import dev.switchback.router.internal.port.Waiter;
import java.util.Arrays;
import java.util.List;
import org.agrona.concurrent.Agent;

/** Serves some ports in turn, a batch from each, so that a flood on one cannot starve another. */
final class WorkerAgent implements Agent {
    private static final long MAX_SLEEP_NS = 100_000_000;

    private final int[] portNumbers;
    private final Transport.Receiver[] receivers;
    private final Waiter waiter;
    private final FrameForwarder forwarder;
    private final long sleepNs;

    WorkerAgent(OpenPorts ports, int[] portNumbers, FrameForwarder forwarder, Idle idle) {
        this.portNumbers = portNumbers;
        this.forwarder = forwarder;
        receivers = Arrays.stream(portNumbers)
                .mapToObj(port -> ports.get(port).receiver())
                .toArray(Transport.Receiver[]::new);
        waiter = Waiter.of(List.of(receivers));
        sleepNs = idle == Idle.BLOCK ? MAX_SLEEP_NS : 0;
    }

    @Override
    public int doWork() {
        waiter.await(sleepNs);
        int frames = 0;
        for (int i = 0; i < receivers.length; i++) {
            if (waiter.ready(i)) {
                frames += forwarder.forwardBatch(portNumbers[i], receivers[i]);
            }
        }
        return frames;
    }

    Waiter waiter() {
        return waiter;
    }

    @Override
    public String roleName() {
        return "switchback-worker";
    }
}
