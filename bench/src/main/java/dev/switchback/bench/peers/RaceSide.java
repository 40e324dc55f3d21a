package dev.switchback.bench.peers;

/** One side of a race. It is idle between its slices. */
interface RaceSide {
    /** Works for about so long, and returns the nanoseconds that an operation took. */
    double slice(long durationNs);
}
