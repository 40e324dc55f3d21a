package dev.switchback.control;

import dev.switchback.control.plan.RouterTables;
import dev.switchback.forwarding.Burst;
import dev.switchback.forwarding.packet.Verdict;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.agrona.DirectBuffer;

/** Control loops and their engines, joined by wires of 1 ms in virtual time. */
final class Lab implements AutoCloseable {
    static final long MS = 1_000_000;

    final List<Box> boxes = new ArrayList<>();
    long nowNs;
    /** Which frames the wires lose. */
    Predicate<Sent> loses = frame -> false;

    private final Map<End, End> wires = new HashMap<>();
    private final Set<End> cut = new HashSet<>();
    private final Deque<Sent> inFlight = new ArrayDeque<>();
    private final Burst burst = new Burst(1);

    record End(int box, int port) {}

    record Sent(long atNs, End from, FrameKind kind, byte[] frame) {}

    record Event(String signal, SignalEvent what, long atNs) {}

    /** One router, and all that it has said. */
    final class Box implements ControlHost {
        final int index = boxes.size();
        final List<Sent> sent = new ArrayList<>();
        final List<Event> events = new ArrayList<>();
        final List<byte[]> punted = new ArrayList<>();
        int linkChanges;
        ControlLoop loop;

        /** Runs at the end of each call from the loop, with the name of that call. */
        Consumer<String> afterCall = name -> {};

        @Override
        public void transmit(int port, DirectBuffer frame, int offset, int length) {
            byte[] bytes = copy(frame, offset, length);
            Sent out = new Sent(nowNs, new End(index, port), Frames.kind(bytes), bytes);
            sent.add(out);
            inFlight.add(out);
            afterCall.accept("transmit");
        }

        @Override
        public void punted(int port, DirectBuffer frame, int offset, int length, long atNs) {
            punted.add(copy(frame, offset, length));
            afterCall.accept("punted");
        }

        @Override
        public void signalChanged(String signal, SignalEvent event, long atNs) {
            events.add(new Event(signal, event, atNs));
            afterCall.accept("signalChanged");
        }

        @Override
        public void linksChanged(long atNs) {
            linkChanges++;
            afterCall.accept("linksChanged");
        }

        void restart(ControlSettings settings) {
            RouterTables tables = loop.tables();
            loop.close();
            loop = new ControlLoop(tables, settings, this, nowNs);
        }

        /** Passes a frame through the engine, and queues it if it is punted. Returns its port out, or -1. */
        int offer(int port, byte[] frame) {
            burst.clear();
            burst.add(port, frame);
            loop.engine().worker(0).forward(burst, nowNs);
            if (burst.verdict(0) == Verdict.PUNTED) {
                loop.offer(burst, 0);
            }
            return burst.verdict(0) == Verdict.FORWARDED ? burst.outPort(0) : -1;
        }

        void receive(int port, byte[] frame) {
            int out = offer(port, frame);
            if (out >= 0) {
                inFlight.add(new Sent(nowNs, new End(index, out), FrameKind.OTHER, burst.toBytes(0)));
            }
            loop.poll(nowNs);
        }

        /** The port by which a user's packet under these labels leaves, or -1. */
        int route(int flow, int... labels) {
            return offer(0, Frames.data(flow, labels));
        }

        byte[] lastForwarded() {
            return burst.toBytes(0);
        }

        List<Long> times(String signal, SignalEvent what) {
            return events.stream()
                    .filter(event -> event.signal.equals(signal) && event.what == what)
                    .map(Event::atNs)
                    .toList();
        }

        long counter(String name) {
            return loop.counters().get(name);
        }

        private static byte[] copy(DirectBuffer frame, int offset, int length) {
            byte[] bytes = new byte[length];
            frame.getBytes(offset, bytes);
            return bytes;
        }
    }

    Box add(RouterTables tables, ControlSettings.Builder settings) {
        Box box = new Box();
        box.loop = new ControlLoop(tables, settings.seed(box.index + 1).build(), box, nowNs);
        boxes.add(box);
        return box;
    }

    void wire(End a, End b) {
        wires.put(a, b);
        wires.put(b, a);
    }

    /** Cuts or mends the direction that leaves this end. */
    void setOneWay(End from, boolean works) {
        if (works) {
            cut.remove(from);
        } else {
            cut.add(from);
        }
    }

    void set(End end, boolean works) {
        setOneWay(end, works);
        setOneWay(wires.get(end), works);
    }

    void run(double ms) {
        long untilNs = nowNs + Math.round(ms * MS);
        while (true) {
            Box next = boxes.stream()
                    .min(Comparator.comparingLong(box -> box.loop.nextDeadlineNs()))
                    .orElseThrow();
            long arrivalNs = inFlight.isEmpty() ? Long.MAX_VALUE : inFlight.getFirst().atNs + MS;
            long dueNs = Math.min(arrivalNs, next.loop.nextDeadlineNs());
            if (dueNs > untilNs) {
                nowNs = untilNs;
                return;
            }
            nowNs = Math.max(nowNs, dueNs);
            if (dueNs == arrivalNs) {
                deliver(inFlight.removeFirst());
            } else {
                next.loop.poll(nowNs);
            }
        }
    }

    private void deliver(Sent frame) {
        End to = wires.get(frame.from);
        if (to != null && !cut.contains(frame.from) && !loses.test(frame)) {
            boxes.get(to.box).receive(to.port, frame.frame);
        }
    }

    @Override
    public void close() {
        boxes.forEach(box -> box.loop.close());
    }
}
