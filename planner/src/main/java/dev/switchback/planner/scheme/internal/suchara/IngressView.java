package dev.switchback.planner.scheme.internal.suchara;

import dev.switchback.planner.graph.internal.FailureState;
import java.util.Arrays;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.IntStream;

/** What an ingress can tell of a failure (the paper's observable state), and how it then splits one bundle. */
final class IngressView {
    final DemandBundle bundle;

    /** The paths that are dead. */
    final BitSet dead;

    /** The states that look like this. */
    final int[] states;

    /** Each path's share; all 0 if no path is alive. */
    double[] shares;

    /** Starts from the best routings of the states, averaged. */
    IngressView(SchemeRun run, DemandBundle bundle, int[] states) {
        this.bundle = bundle;
        this.states = states;
        dead = bundle.deadPaths(run.states.get(states[0]));
        double[] average = new double[bundle.paths.size()];
        for (int state : states) {
            Arrays.setAll(average, path -> average[path] + run.weight(state) * bundle.bestShare(state, path));
        }
        shares = Shares.renormalized(average, dead);
    }

    int livePaths() {
        return shares.length - dead.cardinality();
    }

    /** Groups the states that an ingress cannot tell apart. The intact network's view comes first. */
    static List<IngressView> all(SchemeRun run, DemandBundle bundle, Function<FailureState, Object> seen) {
        Map<Object, IntStream.Builder> alike = new LinkedHashMap<>();
        for (int state = 0; state < run.states.size(); state++) {
            alike.computeIfAbsent(seen.apply(run.states.get(state)), unused -> IntStream.builder())
                    .add(state);
        }
        return alike.values().stream()
                .map(states -> new IngressView(run, bundle, states.build().toArray()))
                .toList();
    }
}
