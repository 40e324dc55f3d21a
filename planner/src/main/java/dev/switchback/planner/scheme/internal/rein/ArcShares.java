package dev.switchback.planner.scheme.internal.rein;

/** The share of each pair's traffic on each arc, as a linear function of a program's variables. */
interface ArcShares {
    /** Hears the terms of one such function. */
    interface Terms {
        void add(int variable, double coefficient);
    }

    /** Gives the terms of a pair's share on an arc, and returns the constant part. */
    double share(int pair, int arc, Terms terms);

    /** The share under a solution. */
    default double share(int pair, int arc, double[] values) {
        double[] sum = new double[1];
        double constant = share(pair, arc, (variable, coefficient) -> sum[0] += coefficient * values[variable]);
        return constant + sum[0];
    }

    /** A routing that is already decided. */
    static ArcShares fixed(double[][] shares) {
        return (pair, arc, terms) -> arc < shares[pair].length ? shares[pair][arc] : 0;
    }
}
