package dev.switchback.planner.scheme.internal.suchara;

import dev.switchback.planner.graph.ArcPath;
import java.util.List;

/** How fast the objective rises with the load on each arc in each state, and so with a share of each path. Immutable. */
final class LoadPrices {
    private final double[][] perBps;
    private final double[] overAllStates;

    /** Makes the prices from how much the objective rises for each unit of utilization, by state and arc. */
    LoadPrices(SchemeRun run, double[][] perUtilization) {
        perBps = new double[perUtilization.length][run.network.arcCount()];
        overAllStates = new double[run.network.arcCount()];
        for (int state = 0; state < perBps.length; state++) {
            for (int arc = 0; arc < overAllStates.length; arc++) {
                perBps[state][arc] = perUtilization[state][arc] / run.capacityBps(arc);
                overAllStates[arc] += perBps[state][arc];
            }
        }
    }

    /** For each view of a bundle and each path, the price of sending all of the bundle that way in those states. */
    double[][] of(List<IngressView> views) {
        DemandBundle bundle = views.get(0).bundle;
        double[][] prices = new double[views.size()][bundle.paths.size()];
        for (int path = 0; path < bundle.paths.size(); path++) {
            ArcPath arcs = bundle.paths.get(path);
            // Most states look intact, so that view's price is found by taking the others away.
            prices[0][path] = bundle.rateBps * along(arcs, overAllStates);
            for (int view = 1; view < prices.length; view++) {
                for (int state : views.get(view).states) {
                    prices[view][path] += bundle.rateBps * along(arcs, perBps[state]);
                }
                prices[0][path] -= prices[view][path];
            }
        }
        return prices;
    }

    /** The price of a split. */
    static double paid(double[] shares, double[] prices) {
        double paid = 0;
        for (int path = 0; path < shares.length; path++) {
            paid += shares[path] * prices[path];
        }
        return paid;
    }

    private static double along(ArcPath path, double[] perArc) {
        double sum = 0;
        for (int hop = 0; hop < path.hops(); hop++) {
            sum += perArc[path.arc(hop)];
        }
        return sum;
    }
}
