package dev.switchback.testbed.emulation;

import java.util.List;

/**
 * Where the traffic went at one moment, as every flow's probe of that moment found it, queues and random loss apart. Immutable.
 *
 * @param name {@code before}, at the start; {@code failed}, shortly before the first repair, if there is one; {@code
 *     after}, at the end; {@code change}, in {@link Result#pathChanges}
 * @param timeMs when the probes were sent
 * @param loadsBps for each arc, the unscaled rates of the flows whose probe was sent onto it
 * @param traces the paths of the flows that were hit hardest, the worst first; every snapshot shows the same flows
 */
public record Snapshot(String name, double timeMs, List<Double> loadsBps, List<Trace> traces) {
    public Snapshot {
        loadsBps = List.copyOf(loadsBps);
        traces = List.copyOf(traces);
    }
}
