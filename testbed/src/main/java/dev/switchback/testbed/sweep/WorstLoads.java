package dev.switchback.testbed.sweep;

import dev.switchback.control.plan.Network;
import dev.switchback.planner.internal.ArcNames;
import dev.switchback.testbed.internal.verdict.TableWalks;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Gathers the highest load of each arc as a sweep's scenarios are walked, in any order and on any thread. */
final class WorstLoads {
    /** A scenario takes loads away and adds them again, which must not make it the worst. */
    private static final double ROUNDING = 1e-9;

    private static final int INTACT = -1;

    private final TableWalks walks;
    private final Network network;
    private final double[] worstBps;
    private final int[] worstScenario;
    private final BitSet walked = new BitSet();

    WorstLoads(TableWalks walks) {
        this.walks = walks;
        network = walks.plan().network();
        worstBps = new double[network.arcCount()];
        worstScenario = new int[worstBps.length];
    }

    synchronized void add(int scenario, double[] loadsBps) {
        walked.set(scenario);
        for (int arc = 0; arc < loadsBps.length; arc++) {
            if (loadsBps[arc] > worstBps[arc] || (loadsBps[arc] == worstBps[arc] && scenario < worstScenario[arc])) {
                worstBps[arc] = loadsBps[arc];
                worstScenario[arc] = scenario;
            }
        }
    }

    /** Walks the rows that were not added, as those of other shards, and returns every arc's loads. */
    List<LinkLoad> over(List<ScenarioResult> rows) {
        BitSet known = (BitSet) walked.clone();
        rows.parallelStream()
                .filter(row -> !known.get(row.index()))
                .forEach(row ->
                        walks.afterFaults(row.scenario(), row.faults(network), loadsBps -> add(row.index(), loadsBps)));
        double[] intactBps = new double[worstBps.length];
        walks.afterFaults(
                "intact", List.of(), loadsBps -> System.arraycopy(loadsBps, 0, intactBps, 0, intactBps.length));
        Map<Integer, String> names =
                rows.stream().collect(Collectors.toMap(ScenarioResult::index, ScenarioResult::scenario));
        return IntStream.range(0, worstBps.length)
                .mapToObj(arc -> {
                    boolean rises = worstBps[arc] > intactBps[arc] * (1 + ROUNDING);
                    double neededBps = rises ? worstBps[arc] : intactBps[arc];
                    double capacityBps = network.arc(arc).capacityBps();
                    return new LinkLoad(
                            arc,
                            ArcNames.of(network, arc),
                            intactBps[arc] / capacityBps,
                            neededBps / capacityBps,
                            names.getOrDefault(rises ? worstScenario[arc] : INTACT, "intact"),
                            neededBps);
                })
                .toList();
    }
}
