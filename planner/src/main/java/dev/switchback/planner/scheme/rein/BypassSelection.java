package dev.switchback.planner.scheme.rein;

import dev.switchback.control.plan.InputException;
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
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Chooses among interdomain offers (section 4): it prunes them, takes the cheapest that give the connectivity, and then
 * adds the best of the rest, one by one, until fast reroute meets a target. Not thread-safe.
 */
public final class BypassSelection {
    private static final int MAX_CONNECTIVITY = 16;
    private static final double ROUNDING = 1e-9;

    private final Problem problem;
    private List<Offer> offers;
    private int connectivity = 3;
    private int maxNeighbors = Integer.MAX_VALUE;
    private OptionalDouble targetUtilization = OptionalDouble.empty();

    /**
     * What was chosen.
     *
     * @param lowConnectivityLinks the network's own links whose ends two cuts can still separate
     * @param linksBelowTarget those that stay below the connectivity asked for, a risk group counting as one failure
     * @param worstUtilization of the scheme with the selected offers, if a target was set
     * @param targetMet whether that is within the target, if one was set
     */
    public record Result(
            List<Offer> selected,
            double cost,
            int lowConnectivityLinks,
            List<String> linksBelowTarget,
            @Nullable Double worstUtilization,
            @Nullable Boolean targetMet) {
        public Result {
            selected = List.copyOf(selected);
            linksBelowTarget = List.copyOf(linksBelowTarget);
        }
    }

    private BypassSelection(Problem problem, List<Offer> offers) {
        this.problem = problem;
        this.offers = List.copyOf(offers);
    }

    /** The problem's demands, scenarios and options matter only with a target utilization. */
    public static BypassSelection of(Problem problem, List<Offer> offers) {
        return new BypassSelection(problem, offers);
    }

    /** Leaves out offers that are narrower or slower than this. */
    public BypassSelection prune(double minCapacityBps, double maxDelayMs) {
        offers = offers.stream()
                .filter(offer -> offer.capacityBps() >= minCapacityBps && offer.delayMs() <= maxDelayMs)
                .toList();
        return this;
    }

    /** How many failures it should take to separate the ends of any link; 3 unless set. */
    public BypassSelection connectivity(int failures) {
        if (failures < 1 || failures > MAX_CONNECTIVITY) {
            throw new InputException(
                    "the connectivity cannot be " + failures, "Give a number from 1 to " + MAX_CONNECTIVITY);
        }
        connectivity = failures;
        return this;
    }

    /** How many neighbours the offers may come from; any number unless set. */
    public BypassSelection maxNeighbors(int count) {
        if (count < 1) {
            throw new InputException("the number of neighbors cannot be " + count, "Give 1 or more");
        }
        maxNeighbors = count;
        return this;
    }

    /** The highest utilization that the scheme may have in any scenario. */
    public BypassSelection targetUtilization(double utilization) {
        targetUtilization = OptionalDouble.of(utilization);
        return this;
    }

    public Result select() {
        Domain all = new Domain(problem.network(), offers, new BitSet());
        LinkConnectivity measure = new LinkConnectivity(all, connectivity);
        BitSet chosen = new ConnectivityProgram(all, measure, problem.budget())
                .solve(maxNeighbors)
                .offers();
        Double worst =
                targetUtilization.isPresent() ? addForUtilization(chosen, targetUtilization.getAsDouble()) : null;
        List<Offer> selected = offersOf(chosen);
        List<LinkConnectivity.Cut> cuts = measure.cuts(chosen);
        int own = problem.network().links().size();
        return new Result(
                selected,
                selected.stream().mapToDouble(Offer::cost).sum(),
                EdgeConnectivity.lowLinks(all.withOffers(selected).graph)
                        .get(0, own)
                        .cardinality(),
                IntStream.range(0, own)
                        .filter(link -> cuts.get(link).failures() < connectivity)
                        .mapToObj(problem.network()::linkName)
                        .toList(),
                worst,
                worst == null ? null : worst <= targetUtilization.getAsDouble() + ROUNDING);
    }

    /** Section 4.3, scored by cost per bandwidth. The scenario that was last the worst is tried first, alone. */
    private double addForUtilization(BitSet chosen, double target) {
        Base base = Base.solve(problem, Settings.of(problem, chosen.cardinality()));
        Verification found = verify(base, chosen, problem.scenarios());
        boolean current = true;
        List<Integer> ranked = IntStream.range(0, offers.size())
                .filter(offer -> !chosen.get(offer))
                .boxed()
                .sorted(Comparator.comparingDouble(
                        offer -> offers.get(offer).cost() / offers.get(offer).capacityBps()))
                .toList();
        for (int offer : ranked) {
            if (found.worstUtilization() <= target + ROUNDING
                    || found.intactUtilization() > target + ROUNDING
                    || problem.budget().expired()) {
                break;
            }
            Stream<String> neighbors = Stream.concat(offersOf(chosen).stream(), Stream.of(offers.get(offer)))
                    .map(Offer::neighbor);
            if (neighbors.distinct().count() <= maxNeighbors) {
                chosen.set(offer);
                problem.budget().progress("choosing for utilization, offer", chosen.cardinality(), offers.size());
                String hardest = found.worstScenario();
                List<Scenario> suspect = problem.scenarios().stream()
                        .filter(scenario -> scenario.name().equals(hardest))
                        .toList();
                current = verify(base, chosen, suspect).worstUtilization() <= target + ROUNDING;
                found = current ? verify(base, chosen, problem.scenarios()) : found;
            }
        }
        return (current ? found : verify(base, chosen, problem.scenarios())).worstUtilization();
    }

    private Verification verify(Base base, BitSet chosen, List<Scenario> scenarios) {
        Settings.requireRoom(problem, chosen.cardinality(), base.settings().largest());
        Problem part = new Problem(problem.network(), problem.demands(), scenarios).withBudget(problem.budget());
        Layout layout = new Layout(base.inside().withOffers(offersOf(chosen)), Optional.empty());
        return Verifier.of(new Protection(part, base, layout).solve().toPlan(Rein.NAME, part))
                .verify();
    }

    private List<Offer> offersOf(BitSet chosen) {
        return chosen.stream().mapToObj(offers::get).toList();
    }
}
