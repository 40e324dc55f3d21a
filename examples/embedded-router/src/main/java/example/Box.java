package example;

import dev.switchback.control.ControlLoop;
import dev.switchback.control.ControlSettings;
import dev.switchback.control.plan.RouterTables;
import dev.switchback.forwarding.Burst;
import dev.switchback.forwarding.packet.Verdict;
import org.agrona.DirectBuffer;

/** All that a host does for a router: it moves frames, and tells the time. */
final class Box implements AutoCloseable {
    private final ControlLoop loop;
    private final Ports ports;
    private final Burst burst = new Burst(32);

    /** Your NIC driver. The frame is valid only during the call. */
    interface Ports {
        void send(int port, DirectBuffer frame, int offset, int length);
    }

    Box(RouterTables tables, ControlSettings settings, Ports ports, long nowNs) {
        this.ports = ports;
        loop = new ControlLoop(tables, settings, ports::send, nowNs);
    }

    void receive(int port, byte[] frame, long nowNs) {
        burst.clear();
        burst.add(port, frame);
        loop.engine().worker(0).forward(burst, nowNs);
        for (int i = 0; i < burst.size(); i++) {
            if (burst.verdict(i) == Verdict.FORWARDED) {
                ports.send(burst.outPort(i), burst.buffer(), burst.offset(i), burst.length(i));
            } else if (burst.verdict(i) == Verdict.PUNTED) {
                loop.offer(burst, i);
            }
        }
    }

    void poll(long nowNs) {
        while (loop.nextDeadlineNs() <= nowNs) {
            loop.poll(nowNs);
        }
    }

    @Override
    public void close() {
        loop.close();
    }
}
