package dev.switchback.testbed.internal.meter;

import java.util.Arrays;

/**
 * The runs of missing probes in one flow, oldest first. A run stays open, so that probes which were only overtaken can
 * fill it, until {@link #MAX_OPEN_RUNS} later ones have come; memory therefore does not grow with the packets.
 */
final class MissingProbes {
    static final int MAX_OPEN_RUNS = 32;

    private static final int FIRST = 0;
    private static final int LAST = 1;
    private static final int BEFORE_NS = 2;
    private static final int AFTER_NS = 3;
    private static final int FOUND_NS = 4;
    private static final int FIELDS = 5;

    private final Sink sink;
    private long[] runs = new long[FIELDS];
    private int count;
    private long closedThrough = -1;

    /** Takes each run once it is final. */
    interface Sink {
        /** The timestamps of the probes on either side, and when the later one arrived. */
        void closed(long beforeNs, long afterNs, long foundNs);
    }

    MissingProbes(Sink sink) {
        this.sink = sink;
    }

    /** Notes that the probes from {@code first} to {@code last}, beyond all earlier runs, are missing. */
    void open(long first, long last, long beforeNs, long afterNs, long foundNs) {
        int at = makeRoom(count);
        runs[at + FIRST] = first;
        runs[at + LAST] = last;
        runs[at + BEFORE_NS] = beforeNs;
        runs[at + AFTER_NS] = afterNs;
        runs[at + FOUND_NS] = foundNs;
        trim(MAX_OPEN_RUNS);
    }

    /** Takes a probe that came after a later one. Returns false if it is known to have come before. */
    boolean fill(long sequence, long sentNs) {
        for (int run = 0; run < count; run++) {
            if (runs[run * FIELDS + FIRST] <= sequence && sequence <= runs[run * FIELDS + LAST]) {
                split(run, sequence, sentNs);
                return true;
            }
        }
        return sequence <= closedThrough;
    }

    void closeAll() {
        trim(0);
    }

    private void split(int run, long sequence, long sentNs) {
        int early = makeRoom(run);
        int late = early + FIELDS;
        runs[early + LAST] = sequence - 1;
        runs[early + AFTER_NS] = sentNs;
        runs[late + FIRST] = sequence + 1;
        runs[late + BEFORE_NS] = sentNs;
        for (int part = run + 1; part >= run; part--) {
            if (runs[part * FIELDS + FIRST] > runs[part * FIELDS + LAST]) {
                remove(part);
            }
        }
        trim(MAX_OPEN_RUNS);
    }

    /** Moves the runs from this one on up by a place, which leaves it there twice. */
    private int makeRoom(int run) {
        if ((count + 1) * FIELDS > runs.length) {
            runs = Arrays.copyOf(runs, 2 * runs.length);
        }
        System.arraycopy(runs, run * FIELDS, runs, (run + 1) * FIELDS, (count++ - run) * FIELDS);
        return run * FIELDS;
    }

    private void remove(int run) {
        System.arraycopy(runs, (run + 1) * FIELDS, runs, run * FIELDS, (--count - run) * FIELDS);
    }

    private void trim(int most) {
        while (count > most) {
            sink.closed(runs[BEFORE_NS], runs[AFTER_NS], runs[FOUND_NS]);
            closedThrough = runs[LAST];
            remove(0);
        }
    }
}
