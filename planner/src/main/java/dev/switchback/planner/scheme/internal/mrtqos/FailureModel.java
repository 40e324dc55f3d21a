package dev.switchback.planner.scheme.internal.mrtqos;

import dev.switchback.control.plan.Network;
import dev.switchback.control.plan.Risk;
import dev.switchback.planner.graph.ArcPath;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.random.RandomGenerator;

/**
 * Probabilistic shared-risk groups (section 3.2). Risks strike independently. One that has struck takes each of its
 * links with that link's conditional probability, independently again, and every link may also fail on its own.
 */
final class FailureModel {
    /** For a risk whose probability is not given: about the middle of the paper's range. */
    static final double RISK_PROBABILITY = 0.0025;

    private final double ownProbability;
    private final List<Risk> risks;
    private final List<List<Exposure>> exposures = new ArrayList<>();

    private record Exposure(int risk, double conditional) {}

    FailureModel(Network network, double ownProbability) {
        this.ownProbability = ownProbability;
        risks = network.risks();
        network.links().forEach(link -> exposures.add(new ArrayList<>(0)));
        for (int risk = 0; risk < risks.size(); risk++) {
            for (Risk.Member member : risks.get(risk).members()) {
                exposures.get(member.link()).add(new Exposure(risk, member.conditionalProbability()));
            }
        }
    }

    /** The probability that a link is down: equation (3), over all of its causes. */
    double down(int link) {
        return downGiven(link, Map.of());
    }

    /**
     * The probability that a path is up, given that a link which it does not use is down. This stands for one minus
     * equation (7), by Bayes's rule: P(up) P(link down | up) / P(link down). For a link that never fails, it is P(up).
     */
    double survival(ArcPath path, int link) {
        Map<Integer, Double> spared = new TreeMap<>();
        path.arcs()
                .forEach(arc -> exposures
                        .get(Network.linkOf(arc))
                        .forEach(exposure ->
                                spared.merge(exposure.risk(), 1 - exposure.conditional(), (a, b) -> a * b)));
        double up = StrictMath.pow(1 - ownProbability, path.hops());
        for (Map.Entry<Integer, Double> entry : spared.entrySet()) {
            up *= 1 - strikes(entry.getKey()) * (1 - entry.getValue());
        }
        double down = down(link);
        return up == 0 || down == 0 ? up : Math.min(1, up * downGiven(link, spared) / down);
    }

    /**
     * Draws the links that are down, given that one which can fail is. It draws the first cause that took that link,
     * so a rare failure costs no rejected samples. O(risks + links that fail).
     */
    BitSet drawGiven(int link, RandomGenerator random) {
        Map<Integer, Double> known = new HashMap<>();
        double left = random.nextDouble() * down(link);
        double untaken = 1;
        for (Exposure exposure : exposures.get(link)) {
            double takes = strikes(exposure.risk()) * exposure.conditional();
            left -= untaken * takes;
            if (left < 0) {
                known.put(exposure.risk(), 1.0);
                break;
            }
            known.put(exposure.risk(), struckGiven(exposure.risk(), 1 - exposure.conditional()));
            untaken *= 1 - takes;
        }
        BitSet dead = drawOwnFailures(random);
        dead.set(link);
        for (int risk = 0; risk < risks.size(); risk++) {
            if (random.nextDouble() < known.getOrDefault(risk, strikes(risk))) {
                for (Risk.Member member : risks.get(risk).members()) {
                    if (random.nextDouble() < member.conditionalProbability()) {
                        dead.set(member.link());
                    }
                }
            }
        }
        return dead;
    }

    /** The gaps between links that fail on their own are geometric. */
    private BitSet drawOwnFailures(RandomGenerator random) {
        BitSet dead = new BitSet();
        double link = -1;
        while (ownProbability > 0) {
            link += 1 + Math.floor(StrictMath.log1p(-random.nextDouble()) / StrictMath.log1p(-ownProbability));
            if (link >= exposures.size()) {
                break;
            }
            dead.set((int) link);
        }
        return dead;
    }

    /** Given that some other links are up; {@code spared} is how likely each risk is to spare them all if it strikes. */
    private double downGiven(int link, Map<Integer, Double> spared) {
        double down = ownProbability;
        for (Exposure exposure : exposures.get(link)) {
            double struck = struckGiven(exposure.risk(), spared.getOrDefault(exposure.risk(), 1.0));
            down += (1 - down) * struck * exposure.conditional();
        }
        return down;
    }

    /** The probability that a risk has struck, once links that it would spare with this probability are seen up. */
    private double struckGiven(int risk, double spared) {
        double struck = strikes(risk) * spared;
        return struck == 0 ? 0 : struck / (struck + (1 - strikes(risk)));
    }

    private double strikes(int risk) {
        return Objects.requireNonNullElse(risks.get(risk).probability(), RISK_PROBABILITY);
    }
}
