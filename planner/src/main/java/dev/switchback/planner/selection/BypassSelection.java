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
     * @param selected the chosen offers
     * @param cost the sum of their costs
     * @param lowConnectivityLinks how many of the network's own links have ends that two cuts can still separate
     * @param linksBelowTarget the names of the links that stay below the connectivity asked for, where a risk group
     *     counts as one failure
     * @param worstUtilization the highest utilization under {@code rein} with the chosen offers, as a fraction of
     *     capacity, or null if no target was set
     * @param targetMet whether that is within the target, or null if none was set
     */
    public record Result(
            List<Offer> selected,
            double cost,
            int lowConnectivityLinks,
            List<String> linksBelowTarget,
            @Nullable Double worstUtilization,
            @Nullable Boolean targetMet) {
        /** Copies the lists. */
        public Result {
            selected = List.copyOf(selected);
            linksBelowTarget = List.copyOf(linksBelowTarget);
        }
    }

    private BypassSelection(Problem problem, List<Offer> offers) {
        this.problem = problem;
        this.offers = List.copyOf(offers);
    }

    /**
     * Starts a selection. Its setters return it, so that calls can be chained.
     *
     * @param problem the borrowing network; its demands, scenarios and options matter only with a target utilization
     * @param offers what to choose from
     */
    public static BypassSelection of(Problem problem, List<Offer> offers) {
        return new BypassSelection(problem, offers);
    }

    /**
     * Leaves out the offers that are too small or too slow.
     *
     * @param minCapacityBps the lowest capacity to keep, in bit/s
     * @param maxDelayMs the longest delay to keep, in milliseconds, or infinity for any
     */
    public BypassSelection prune(double minCapacityBps, double maxDelayMs) {
        offers = offers.stream()
                .filter(offer -> offer.capacityBps() >= minCapacityBps && offer.delayMs() <= maxDelayMs)
                .toList();
        return this;
    }

    /**
     * Sets how many failures it should take to separate the ends of any link.
     *
     * @param failures from 1 to 16; the default is 3
     * @throws InputException if it is out of range
     */
    public BypassSelection connectivity(int failures) {
        if (failures < 1 || failures > MAX_CONNECTIVITY) {
            throw new InputException(
                    "the connectivity cannot be " + failures, "Give a number from 1 to " + MAX_CONNECTIVITY);
        }
        connectivity = failures;
        return this;
    }

    /**
     * Limits how many neighbouring networks the offers may come from.
     *
     * @param count from 1 up; by default there is no limit
     * @throws InputException if it is below 1
     */
    public BypassSelection maxNeighbors(int count) {
        if (count < 1) {
            throw new InputException("the number of neighbors cannot be " + count, "Give 1 or more");
        }
        maxNeighbors = count;
        return this;
    }

    /**
     * Adds offers until no arc exceeds a utilization in any scenario, as far as the offers allow.
     *
     * @param utilization a fraction of capacity, such as 0.8
     */
    public BypassSelection targetUtilization(double utilization) {
        targetUtilization = OptionalDouble.of(utilization);
        return this;
    }

    /**
     * Chooses the offers. It blocks, and searches for as long as the problem's budget allows.
     *
     * @throws InputException if the model is too large, or time runs out before there is any choice
     * @throws IllegalStateException if the solver is missing or fails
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
