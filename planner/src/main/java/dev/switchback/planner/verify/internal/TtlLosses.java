package dev.switchback.planner.verify.internal;

import dev.switchback.control.internal.plan.Addressing;
import dev.switchback.control.plan.Network;
import dev.switchback.control.plan.Plan;
import dev.switchback.control.plan.Unprotected;
import dev.switchback.planner.graph.ShortestTree;
import dev.switchback.planner.verify.Verifier;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Declares the repairs that are longer than a TTL lasts. That limit is the same for every scheme, so none reasons about it. */
public final class TtlLosses {
    /** A network in which every router is this near to the first is not walked. Should it need to be, {@code verify} fails. */
    private static final int MIN_HOPS_TO_WALK = 64;

    private TtlLosses() {}

    /** The plan's declarations, and one more for each scenario in which a demand outruns its TTL. */
    public static List<Unprotected> addedTo(Plan plan, Consumer<String> progress) {
        if (plan.routers().size() <= MIN_HOPS_TO_WALK || !isWide(plan.network())) {
            return plan.unprotected();
        }
        String reason =
                "the path has more than " + (Addressing.ttl(plan.routers().size()) - 1) + " hops, so the TTL runs out";
        List<List<Integer>> lost = Verifier.of(plan).progress(progress).ttlLosses();
        return Stream.concat(
                        plan.unprotected().stream(),
                        IntStream.range(0, lost.size())
                                .filter(scenario -> !lost.get(scenario).isEmpty())
                                .mapToObj(scenario -> new Unprotected(scenario, lost.get(scenario), reason)))
                .toList();
    }

    /** Counts hops along the shortest paths by weight, which are the ones that traffic takes. */
    private static boolean isWide(Network network) {
        ShortestTree tree = ShortestTree.from(network, 0, ShortestTree.weights(network, new BitSet()));
        return Arrays.stream(tree.nearestFirst())
                .anyMatch(node -> tree.path(node).hops() >= MIN_HOPS_TO_WALK);
    }
}
