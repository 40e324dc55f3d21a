package dev.switchback.testbed.replay;

import dev.switchback.router.internal.capture.CaptureReader;
import dev.switchback.router.internal.capture.CapturedFrame;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;
import org.jspecify.annotations.Nullable;

/** Several captures as one stream, by time. Ties go to the capture given first, and each keeps its own order. */
final class MergedCaptures implements AutoCloseable {
    /** A frame with its port, and its number in its capture, from 1 as Wireshark counts. */
    record Arrival(int port, long number, CapturedFrame frame, int source) {}

    private final List<CaptureReader> readers = new ArrayList<>();
    private final List<Integer> ports = new ArrayList<>();
    private final PriorityQueue<Arrival> heads = new PriorityQueue<>(
            Comparator.comparingLong((Arrival arrival) -> arrival.frame().timeNs())
                    .thenComparingInt(Arrival::source));

    void add(int port, Path file) {
        readers.add(CaptureReader.open(file));
        ports.add(port);
        advance(port, 0, readers.size() - 1);
    }

    @Nullable
    Arrival peek() {
        return heads.peek();
    }

    @Nullable
    Arrival next() {
        Arrival next = heads.poll();
        if (next != null) {
            advance(next.port(), next.number(), next.source());
        }
        return next;
    }

    boolean nanosecondClock() {
        return readers.stream().anyMatch(CaptureReader::nanosecondClock);
    }

    List<String> damage() {
        return readers.stream().flatMap(reader -> reader.damage().stream()).toList();
    }

    /** The damage as differences, since frames that were not read were not compared. */
    List<Difference> obstacles(List<String> portNames) {
        List<Difference> found = new ArrayList<>();
        for (int source = 0; source < readers.size(); source++) {
            String port = portNames.get(ports.get(source));
            readers.get(source).damage().ifPresent(why -> found.add(Difference.unreadable(port, 0, why)));
        }
        return found;
    }

    List<String> warnings() {
        return readers.stream().flatMap(reader -> reader.mixtures().stream()).toList();
    }

    private void advance(int port, long number, int source) {
        CapturedFrame frame = readers.get(source).next();
        if (frame != null) {
            heads.add(new Arrival(port, number + 1, frame, source));
        }
    }

    @Override
    public void close() {
        readers.forEach(CaptureReader::close);
    }
}
