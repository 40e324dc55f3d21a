package example;

import dev.switchback.control.ControlSettings;
import dev.switchback.control.plan.Plan;
import dev.switchback.control.plan.PlanFile;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.Set;
import java.util.TreeSet;

/** Cables two routers port to port, in virtual time, and cuts a cable. Only BFD can find the cut. */
public final class TwoRouters {
    private static final List<String> NODES = List.of("A", "B");
    private static final int HOSTS = 0;
    private static final int FLOWS = 100;

    private record Frame(int from, int port, byte[] bytes) {}

    private final List<Box> boxes = new ArrayList<>();
    private final Queue<Frame> inFlight = new ArrayDeque<>();
    private int cutPort = -1;
    private long nowNs;

    private TwoRouters(Plan plan) {
        for (String node : NODES) {
            int from = boxes.size();
            Box.Ports cables = (port, frame, offset, length) -> {
                byte[] bytes = new byte[length];
                frame.getBytes(offset, bytes);
                inFlight.add(new Frame(from, port, bytes));
            };
            boxes.add(new Box(
                    plan.router(node), ControlSettings.builder().seed(from).build(), cables, nowNs));
        }
    }

    public static void main(String[] args) {
        TwoRouters lab = new TwoRouters(PlanFile.read(Path.of(args[0])));
        lab.waitMs(3000);
        lab.probe("BFD is up");
        lab.cutPort = 1;
        lab.waitMs(35);
        lab.probe("35 ms after port 1 is cut");
        lab.cutPort = -1;
        lab.waitMs(3000);
        lab.probe("3 s after its repair");
        lab.boxes.forEach(Box::close);
    }

    private void waitMs(int duration) {
        for (int ms = 0; ms < duration; ms++) {
            nowNs += 1_000_000;
            boxes.forEach(box -> box.poll(nowNs));
            carry();
        }
    }

    private void probe(String when) {
        for (int flow = 0; flow < FLOWS; flow++) {
            boxes.get(0).receive(HOSTS, packet(flow), nowNs);
        }
        Set<Integer> ports = new TreeSet<>();
        inFlight.forEach(frame -> ports.add(frame.port()));
        System.out.println(when + ": " + carry() + " of " + FLOWS + " flows arrive, by ports " + ports);
    }

    /** Moves every frame that is on a cable, and counts those that leave for the hosts. */
    private int carry() {
        int delivered = 0;
        for (Frame frame = inFlight.poll(); frame != null; frame = inFlight.poll()) {
            if (frame.port() == HOSTS) {
                delivered++;
            } else if (frame.port() != cutPort) {
                boxes.get(1 - frame.from()).receive(frame.port(), frame.bytes(), nowNs);
            }
        }
        return delivered;
    }

    /** An empty IPv6 packet to 2001:db8:b::1. */
    private static byte[] packet(int flow) {
        ByteBuffer frame = ByteBuffer.allocate(54);
        frame.putShort((short) 0x0200).putInt(0x0a00).put(new byte[6]).putShort((short) 0x86dd);
        frame.putInt(6 << 28).putShort((short) 0).put((byte) 59).put((byte) 64);
        frame.putLong(0x2001_0db8_000a_0000L).putLong(flow + 1);
        return frame.putLong(0x2001_0db8_000b_0000L).putLong(1).array();
    }
}
