package dev.switchback.planner.selection;

import dev.switchback.control.plan.InputException;
import dev.switchback.planner.interdomain.Offer;
import dev.switchback.planner.scheme.Problem;
import dev.switchback.planner.scheme.internal.rein.OfferChoice;
import java.util.List;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;

/**
 * Chooses among interdomain offers, after section 4 of Wang et al., "Reliability as an Interdomain Service": it prunes
 * them, takes the cheapest that give the connectivity, and then adds the best of the rest, one by one, until the scheme
 * {@code rein} meets a target. Not thread-safe.
 */
public final class BypassSelection {
    private static final int MAX_CONNECTIVITY = 16;

    private final Problem problem;
    private List<Offer> offers;
    private int connectivity = 3;
    private int maxNeighbors = Integer.MAX_VALUE;
    private OptionalDouble targetUtilization = OptionalDouble.empty();

    /**
     * What was chosen. Immutable.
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

    /**
     * Chooses, within the problem's budget. Needs the solver.
     *
     * @throws InputException if the model is too large, or time runs out before there is any choice
     */
    public Result select() {
        OfferChoice choice = new OfferChoice(problem, offers, connectivity, maxNeighbors);
        Double worst = targetUtilization.isPresent() ? choice.addFor(targetUtilization.getAsDouble()) : null;
        List<Offer> selected = choice.selected();
        return new Result(
                selected,
                selected.stream().mapToDouble(Offer::cost).sum(),
                choice.lowConnectivityLinks(),
                choice.linksBelowTarget(),
                worst,
                worst == null ? null : OfferChoice.meets(worst, targetUtilization.getAsDouble()));
    }
}
