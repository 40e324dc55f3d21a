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
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/** Estimates what the runs of one plan will cost, from its shortest paths. Immutable. */
final class Forecaster {
    private static final double PROBE_SECONDS = 120e-9;
    private static final double TRAIN_SECONDS = 400e-9;
    private static final double BFD_SECONDS = 500e-9;
    private static final int LABELLED_PROBE_BYTES = Probe.BYTES + 8;

    /** The heap that a flow takes besides its hops, while nothing touches it. */
    private static final int INTACT_BYTES_PER_FLOW = 100;

    /** What a route for a service prefix takes in a control loop and its engine. */
    private static final int BYTES_PER_ROUTE = 150;

    private final EmulationSetup setup;
    private double probePassesPerSecond;
    private double probesInFlight;
    private double flowPasses;
    private final double bfdPassesPerSecond;

    Forecaster(EmulationSetup setup) {
        this.setup = setup;
        Network network = setup.plan.network();
        setup.flows.stream().collect(Collectors.groupingBy(Flow::source)).forEach((source, flows) -> {
            ShortestTree tree = ShortestTree.from(network, source, ShortestTree.weights(network, new BitSet()));
            Map<Integer, ArcPath> paths = new HashMap<>();
            for (Flow flow : flows) {
                ArcPath path = paths.computeIfAbsent(
                        flow.target(),
                        target -> tree.reaches(target) ? tree.path(target) : new ArcPath(network, source));
                probePassesPerSecond += (path.hops() + 1) * 1e3 * flow.burst() / flow.intervalMs();
                probesInFlight += path.delayMs() * flow.burst() / flow.intervalMs();
                flowPasses += path.hops() + 1;
            }
        });
        long sessions = setup.plan.routers().stream()
                .flatMap(tables -> tables.signals().stream())
                .filter(signal -> signal.source() instanceof Signal.PathBfd)
                .count();
        double passesPerRound = network.arcCount() + sessions * (1 + flowPasses / Math.max(1, setup.flows.size()));
        bfdPassesPerSecond = passesPerRound * 1e9 / setup.settings.bfdIntervalNs;
    }

    /** The faults have their times. Trains cost what the flows' paths do, once; single probes cost that for each. */
    Forecast of(List<Fault> faults, boolean captured) {
        Forecast traffic = ofTraffic(faults, captured);
        long routes = (long) setup.plan.routers().size()
                * setup.plan.services().stream()
                        .mapToInt(service -> service.prefixes().size())
                        .sum();
        return new Forecast(
                traffic.enginePasses(), traffic.seconds(), traffic.memoryBytes() + routes * BYTES_PER_ROUTE);
    }

    private Forecast ofTraffic(List<Fault> faults, boolean captured) {
        Settings settings = setup.settings;
        int constructed = setup.worstCase ? new WorstCase(setup, faults).size() : 0;
        int runs = constructed + (constructed == 0 || settings.trials > 1 ? settings.trials : 0);
        double runSeconds = durationNs(faults) / 1e9;
        double bfdPasses = bfdPassesPerSecond * runSeconds * (runs + (setup.searchesLegs ? 1 : 0));
        long pathBytes =
                (long) (flowPasses * IntactPaths.BYTES_PER_HOP) + (long) INTACT_BYTES_PER_FLOW * setup.flows.size();
        if (settings.everyProbe
                || RunSeries.obstacleToTrains(settings, faults, captured).isPresent()) {
            double passes = probePassesPerSecond * runSeconds * runs;
            long bytes = (long) (probesInFlight * DelayLine.recordBytes(LABELLED_PROBE_BYTES))
                    + (long) ProbeSettings.HEAP_BYTES_PER_FLOW * setup.flows.size();
            return new Forecast(
                    passes + bfdPasses, passes * PROBE_SECONDS + bfdPasses * BFD_SECONDS, bytes + pathBytes);
        }
        // Each router that changes passes its own trains again, and with notices every router changes.
        long changing = setup.floodsNotices ? setup.plan.routers().size() : 4L * faults.size();
        double passes = flowPasses
                * runs
                * Math.min(
                        1, (double) changing / Math.max(1, setup.plan.routers().size()));
        return new Forecast(passes + bfdPasses, passes * TRAIN_SECONDS + bfdPasses * BFD_SECONDS, pathBytes);
    }

    private long durationNs(List<Fault> faults) {
        Settings settings = setup.settings;
        if (settings.durationNs != Settings.UNSET) {
            return settings.durationNs;
        }
        boolean waitsForBfd = faults.stream().anyMatch(fault -> fault.repair() || fault.loss() < 1);
        return faults.stream().mapToLong(Fault::timeNs).reduce(setup.warmNs(), Math::max)
                + setup.detectionNs()
                + setup.warmNs()
                + setup.timersNs
                + (waitsForBfd ? SettlingDetector.SLOW_BFD_NS : 0)
                + (settings.probeSettings.trafficScale() > 0 ? SettlingDetector.QUEUE_WATCH_NS : 0);
    }
}
