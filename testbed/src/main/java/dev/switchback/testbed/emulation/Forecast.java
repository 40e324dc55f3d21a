package dev.switchback.testbed.emulation;

import dev.switchback.control.plan.Network;
import dev.switchback.control.plan.Signal;
import dev.switchback.planner.graph.ArcPath;
import dev.switchback.planner.graph.ShortestTree;
import dev.switchback.testbed.fault.Fault;
import dev.switchback.testbed.internal.meter.Probe;
import dev.switchback.testbed.internal.meter.ProbeSettings;
import dev.switchback.testbed.measure.Flow;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/**
 * A rough estimate of what an emulation will cost, made from shortest paths before it starts. It is good to a factor of
 * about three. Immutable.
 *
 * @param enginePasses how many frames the engines will handle
 * @param seconds the time on the wall clock
 * @param memoryBytes the memory for the flows and the frames in flight
 */
public record Forecast(double enginePasses, double seconds, long memoryBytes) {
    private static final double PASS_SECONDS = 180e-9;

    private static final int LABELLED_PROBE_BYTES = Probe.BYTES + 8;

    static Forecast of(EmulationSetup setup, List<Fault> faults) {
        Network network = setup.plan.network();
        double passesPerSecond = 0;
        double inFlight = 0;
        double longestMs = 0;
        double hops = 0;
        Map<Integer, List<Flow>> bySource = setup.flows.stream().collect(Collectors.groupingBy(Flow::source));
        for (Map.Entry<Integer, List<Flow>> from : bySource.entrySet()) {
            ShortestTree tree = ShortestTree.from(network, from.getKey(), ShortestTree.weights(network, new BitSet()));
            for (Flow flow : from.getValue()) {
                ArcPath path =
                        tree.reaches(flow.target()) ? tree.path(flow.target()) : new ArcPath(network, flow.source());
                passesPerSecond += (path.hops() + 1) * 1e3 / flow.intervalMs();
                inFlight += path.delayMs() / flow.intervalMs();
                longestMs = Math.max(longestMs, path.delayMs());
                hops += path.hops();
            }
        }
        long sessions = setup.signals()
                .filter(signal -> signal.source() instanceof Signal.PathBfd)
                .count();
        double bfdPasses = network.arcCount() + sessions * (2 + hops / Math.max(1, setup.flows.size()));
        passesPerSecond += bfdPasses * 1e9 / setup.settings.bfdIntervalNs;
        double passes =
                passesPerSecond * durationNs(setup, faults, (long) (longestMs * 1e6)) / 1e9 * setup.settings.trials;
        long bytes = (long) (inFlight * DelayLine.recordBytes(LABELLED_PROBE_BYTES))
                + (long) ProbeSettings.HEAP_BYTES_PER_FLOW * setup.flows.size();
        return new Forecast(passes, passes * PASS_SECONDS, bytes);
    }

    private static long durationNs(EmulationSetup setup, List<Fault> faults, long pathNs) {
        Settings settings = setup.settings;
        if (settings.durationNs != Settings.UNSET) {
            return settings.durationNs;
        }
        boolean waitsForBfd = faults.stream().anyMatch(fault -> fault.repair() || fault.loss() < 1);
        return faults.stream().mapToLong(Fault::timeNs).reduce(pathNs + setup.roundNs, Math::max)
                + setup.bfdIntervalNs * settings.bfdMultiplier
                + pathNs
                + setup.timersNs
                + (waitsForBfd ? SettlingDetector.SLOW_BFD_NS : 0)
                + (settings.probeSettings.trafficScale() > 0 ? SettlingDetector.QUEUE_WATCH_NS : 0);
    }
}
