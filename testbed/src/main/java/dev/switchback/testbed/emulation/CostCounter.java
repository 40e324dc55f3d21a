package dev.switchback.testbed.emulation;

import dev.switchback.control.internal.plan.ServiceRoutes;
import dev.switchback.control.internal.plan.WriteModel;
import dev.switchback.control.plan.Device;
import dev.switchback.control.plan.FecEntry;
import dev.switchback.control.plan.Group;
import dev.switchback.control.plan.Network;
import dev.switchback.control.plan.Plan;
import dev.switchback.control.plan.Signal;
import dev.switchback.forwarding.group.ReroutePolicy;
import dev.switchback.testbed.fault.Fault;
import dev.switchback.testbed.measure.ConvergenceCurve;
import dev.switchback.testbed.measure.Event;
import dev.switchback.testbed.measure.FailoverCost;
import dev.switchback.testbed.measure.FlowResult;
import dev.switchback.testbed.measure.Summary;
import dev.switchback.testbed.measure.Writes;
import java.util.BitSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import java.util.function.ToIntFunction;
import org.jspecify.annotations.Nullable;

/**
 * Counts what a finished run cost. The writes follow from the signals that changed in the timeline and from each router's
 * tables, by the model that also times them. Safe for any thread.
 */
final class CostCounter {
    private final Plan plan;
    private final Settings settings;
    private final ClassLoader plugins;
    private final ToIntFunction<FecEntry> routeCounts;
    private final Map<String, ReroutePolicy> policies = new ConcurrentHashMap<>();
    private final Map<String, RouterWrites> routers = new ConcurrentHashMap<>();

    CostCounter(Plan plan, Settings settings, ClassLoader plugins) {
        this.plan = plan;
        this.settings = settings;
        this.plugins = plugins;
        routeCounts = ServiceRoutes.counts(plan.services());
    }

    FailoverCost of(List<Event> timeline, List<FlowResult> affected, Summary summary, long disturbedFlows) {
        Map<String, Set<String>> down = new HashMap<>();
        Episodes failovers = new Episodes();
        Episodes repairs = new Episodes();
        for (Event event : timeline) {
            String router = event.router();
            String signal = event.signal();
            boolean up = event.event().equals("reverted");
            if (router == null) {
                (event.event().equals("repair") ? repairs : failovers).startAnother();
            } else if (signal != null && (up || event.event().equals("switched"))) {
                Set<String> own = down.computeIfAbsent(router, unused -> new HashSet<>());
                (up ? repairs : failovers)
                        .add(routers.computeIfAbsent(router, RouterWrites::new).of(signal, up, own));
                if (up) {
                    own.remove(signal);
                } else {
                    own.add(signal);
                }
            }
        }
        return new FailoverCost(failovers.busiest, repairs.busiest, disturbedFlows, curve(affected, summary));
    }

    /** Flows that were added for a leg stand for no traffic, and count in neither this nor the curve. */
    static long disturbedFlows(
            List<FlowResult> affected, List<Fault> faults, Supplier<TrainLog> paths, int flowsPerDemand) {
        BitSet broken = new BitSet();
        faults.stream().flatMapToInt(Fault::arcs).map(Network::linkOf).forEach(broken::set);
        return affected.stream()
                .map(FlowResult::flow)
                .filter(flow -> flow.number() < flowsPerDemand)
                .map(flow -> paths.get().trainsOf(flow))
                .filter(trains -> isWhole(trains.get(0), broken)
                        && trains.stream()
                                .anyMatch(
                                        train -> train.route() != trains.get(0).route()))
                .count();
    }

    private static boolean isWhole(Train train, BitSet brokenLinks) {
        for (Passage at = train.end(); at.before != null; at = at.before) {
            if (brokenLinks.get(Network.linkOf(at.inArc))) {
                return false;
            }
        }
        return train.delivered();
    }

    private ConvergenceCurve curve(List<FlowResult> affected, Summary summary) {
        Map<Double, Long> counts = new TreeMap<>();
        long unrecovered = 0;
        for (FlowResult flow : affected) {
            if (flow.flow().number() >= settings.probeSettings.flowsPerDemand()) {
                continue;
            }
            if (flow.state() == FlowResult.State.UNRECOVERED) {
                unrecovered++;
            } else if (flow.outage() != null && flow.outageMs() <= summary.worstOutageMs()) {
                counts.merge(flow.outageMs(), 1L, Long::sum);
            }
        }
        return new ConvergenceCurve(
                counts.entrySet().stream()
                        .map(count -> new ConvergenceCurve.Step(count.getKey(), count.getValue()))
                        .toList(),
                unrecovered);
    }

    private ReroutePolicy policyOf(Group group, int node) {
        return policies.computeIfAbsent(
                Objects.requireNonNullElse(group.policy(), settings.policy(node)),
                name -> ReroutePolicy.named(name, plugins));
    }

    /** Adds up each router's writes from one fault, or one repair, to the next. */
    private static final class Episodes {
        private final Map<@Nullable String, Writes> byRouter = new HashMap<>();
        Writes busiest = Writes.NONE;

        void startAnother() {
            byRouter.clear();
        }

        void add(Writes more) {
            Writes sum = byRouter.merge(
                    more.router(),
                    more,
                    (a, b) -> new Writes(
                            a.router(),
                            a.entries() + b.entries(),
                            a.groups() + b.groups(),
                            a.buckets() + b.buckets(),
                            a.dependentEntries() + b.dependentEntries(),
                            Math.round(1e6 * (a.timeMs() + b.timeMs())) / 1e6));
            busiest = Writes.BUSYNESS.compare(sum, busiest) > 0 ? sum : busiest;
        }
    }

    private final class RouterWrites {
        private final String name;
        private final List<Signal> signals;
        private final Map<String, Integer> positions = new HashMap<>();
        private final WriteModel model;
        private final Device.Timing timing;

        RouterWrites(String name) {
            this.name = name;
            int node = plan.network().findNode(name);
            Device device = settings.devices.of(node);
            signals = plan.routers().get(node).signals();
            signals.forEach(signal -> positions.put(signal.name(), positions.size()));
            model = WriteModel.of(plan.routers().get(node), device, group -> policyOf(group, node));
            timing = device.timing();
        }

        /** A signal of tables that the router computed during the run is not counted. */
        synchronized Writes of(String signal, boolean up, Set<String> down) {
            Integer position = positions.get(signal);
            if (position == null) {
                return Writes.NONE;
            }
            List<WriteModel.GroupWrite> groups = model.groups(
                    position, up, other -> down.contains(signals.get(other).name()), true);
            long entries = model.entries(position, routeCounts);
            long buckets =
                    groups.stream().mapToLong(WriteModel.GroupWrite::buckets).sum();
            return new Writes(
                    name,
                    timing.flat() ? entries : 0,
                    groups.size(),
                    buckets,
                    entries,
                    WriteModel.timeNs(timing, entries, groups) / 1e6);
        }
    }
}
