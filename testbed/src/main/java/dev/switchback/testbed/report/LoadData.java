package dev.switchback.testbed.report;

import dev.switchback.control.plan.Network;
import dev.switchback.testbed.emulation.Snapshot;
import dev.switchback.testbed.sweep.LinkLoad;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The load on one direction of a link, as fractions of its capacity.
 *
 * @param scenario the one that causes the worst, or null in a single run
 */
record LoadData(double intact, double worst, @Nullable String scenario) {
    /** The arcs whose loads differ from the moment before. */
    record LoadChange(double timeMs, List<Integer> arcs, List<Long> loadsBps) {}

    /** A sweep's loads, by arc. */
    static List<LoadData> of(List<LinkLoad> loads) {
        return loads.stream()
                .map(load -> new LoadData(
                        VerdictData.withoutNoise(load.intactUtilization()),
                        VerdictData.withoutNoise(load.worstUtilization()),
                        load.worstScenario()))
                .toList();
    }

    /** A run's loads, by arc. The first state is that of the intact network. */
    static List<LoadData> of(Network network, List<List<Double>> statesBps) {
        return IntStream.range(0, network.arcCount())
                .mapToObj(arc -> {
                    double[] loads = statesBps.stream()
                            .mapToDouble(state -> VerdictData.withoutNoise(
                                    state.get(arc) / network.arc(arc).capacityBps()))
                            .toArray();
                    return new LoadData(loads[0], Arrays.stream(loads).max().orElseThrow(), null);
                })
                .toList();
    }

    /** The loads over time, each moment as its difference from the one before. */
    static List<LoadChange> changes(List<Snapshot> moments) {
        List<LoadChange> changes = new ArrayList<>();
        List<Long> before = List.of();
        for (Snapshot moment : moments) {
            List<Long> earlier = before;
            List<Long> now = moment.loadsBps().stream().map(Math::round).toList();
            List<Integer> arcs = IntStream.range(0, now.size())
                    .filter(arc -> earlier.isEmpty() || !now.get(arc).equals(earlier.get(arc)))
                    .boxed()
                    .toList();
            if (!arcs.isEmpty()) {
                changes.add(new LoadChange(
                        moment.timeMs(), arcs, arcs.stream().map(now::get).toList()));
                before = now;
            }
        }
        return changes;
    }
}
