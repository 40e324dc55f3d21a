package dev.switchback.planner.scheme.internal.rein;

import dev.switchback.control.plan.Scenario;
import dev.switchback.planner.graph.internal.EdgeConnectivity;
import dev.switchback.planner.interdomain.Offer;
import dev.switchback.planner.scheme.Problem;
import dev.switchback.planner.verify.Verification;
import dev.switchback.planner.verify.Verifier;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The offers chosen so far (section 4). Not thread-safe. */
public final class OfferChoice {
    private static final double ROUNDING = 1e-9;

    private final Problem problem;
    private final List<Offer> offers;
    private final int connectivity;
    private final int maxNeighbors;
    private final NetworkWithOffers all;
    private final LinkConnectivity measure;
    private final BitSet chosen;

    /** Starts with the cheapest offers that give a connectivity, or come nearest to it. */
    public OfferChoice(Problem problem, List<Offer> offers, int connectivity, int maxNeighbors) {
        this.problem = problem;
        this.offers = offers;
        this.connectivity = connectivity;
        this.maxNeighbors = maxNeighbors;
        all = new NetworkWithOffers(problem.network(), offers, new BitSet());
        measure = new LinkConnectivity(all, connectivity);
        chosen = new ConnectivityProgram(all, measure, problem.budget())
                .solve(maxNeighbors)
                .offers();
    }

    public static boolean meets(double utilization, double target) {
        return utilization <= target + ROUNDING;
    }

    public List<Offer> selected() {
        return chosen.stream().mapToObj(offers::get).toList();
    }

    public int lowConnectivityLinks() {
        return EdgeConnectivity.lowLinks(all.withOffers(selected()).graph)
                .get(0, problem.network().links().size())
                .cardinality();
    }

    public List<String> linksBelowTarget() {
        List<LinkConnectivity.Cut> cuts = measure.cuts(chosen);
        return IntStream.range(0, cuts.size())
                .filter(link -> cuts.get(link).failures() < connectivity)
                .mapToObj(problem.network()::linkName)
                .toList();
    }

    /**
     * Adds offers by cost per bandwidth until a utilization is met (section 4.3), and returns the worst that is left. The
     * scenario that was last the worst is tried first, alone.
     */
    public double addFor(double target) {
        IntactRouting base = IntactRouting.solve(problem, ReinOptions.of(problem, chosen.cardinality()));
        Verification found = verify(base, problem.scenarios());
        boolean current = true;
        List<Integer> ranked = IntStream.range(0, offers.size())
                .filter(offer -> !chosen.get(offer))
                .boxed()
                .sorted(Comparator.comparingDouble(
                        offer -> offers.get(offer).cost() / offers.get(offer).capacityBps()))
                .toList();
        for (int offer : ranked) {
            if (meets(found.worstUtilization(), target)
                    || !meets(found.intactUtilization(), target)
                    || problem.budget().expired()) {
                break;
            }
            Stream<String> neighbors = Stream.concat(selected().stream(), Stream.of(offers.get(offer)))
                    .map(Offer::neighbor);
            if (neighbors.distinct().count() <= maxNeighbors) {
                chosen.set(offer);
                problem.budget().progress("choosing for utilization, offer", chosen.cardinality(), 0);
                String hardest = found.worstScenario();
                List<Scenario> suspect = problem.scenarios().stream()
                        .filter(scenario -> scenario.name().equals(hardest))
                        .toList();
                current = meets(verify(base, suspect).worstUtilization(), target);
                found = current ? verify(base, problem.scenarios()) : found;
            }
        }
        return (current ? found : verify(base, problem.scenarios())).worstUtilization();
    }

    private Verification verify(IntactRouting base, List<Scenario> scenarios) {
        ReinOptions.requireRoom(problem, chosen.cardinality(), base.settings().largest());
        Problem part = new Problem(problem.network(), problem.demands(), scenarios).withBudget(problem.budget());
        PeeringTopology layout = new PeeringTopology(base.inside().withOffers(selected()), Optional.empty());
        return Verifier.of(new ReinSolutionBuilder(part, base, layout).solve().toPlan(Rein.NAME, part))
                .verify();
    }
}
