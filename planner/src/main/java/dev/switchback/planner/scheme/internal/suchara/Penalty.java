package dev.switchback.planner.scheme.internal.suchara;

import dev.switchback.planner.graph.internal.Loads;
import java.util.List;

/** The penalty of one arc's utilization, in the forms that the optimizers need. */
final class Penalty {
    private static final double[] BREAKS = unboxed(Loads.PENALTY_BREAKS);
    private static final double[] SLOPES = unboxed(Loads.PENALTY_SLOPES);

    static final int PIECES = BREAKS.length;

    private Penalty() {}

    /** The linear piece that a utilization lies on. */
    static int piece(double utilization) {
        int piece = 0;
        while (piece + 1 < PIECES && utilization > BREAKS[piece + 1]) {
            piece++;
        }
        return piece;
    }

    /** The utilization at which a piece starts. */
    static double start(int piece) {
        return BREAKS[piece];
    }

    static double slope(int piece) {
        return SLOPES[piece];
    }

    /** The slope, with each jump spread over about {@code width} on either side of its break. */
    static double smoothSlope(double utilization, double width) {
        double slope = SLOPES[0];
        for (int piece = 1; piece < PIECES && utilization > BREAKS[piece] - width; piece++) {
            slope += (SLOPES[piece] - SLOPES[piece - 1])
                    * Math.min(1, (utilization - BREAKS[piece] + width) / (2 * width));
        }
        return slope;
    }

    private static double[] unboxed(List<Double> values) {
        return values.stream().mapToDouble(Double::doubleValue).toArray();
    }
}
