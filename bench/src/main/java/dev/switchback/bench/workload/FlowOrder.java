package dev.switchback.bench.workload;

import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** Draws the traffic for a table: every entry equally often, in an order that no prefetcher can follow. */
public final class FlowOrder {
    /** The frames of a full burst. */
    public static final int BURST = 256;

    private static final int MIN_FLOWS = 1 << 16;

    private FlowOrder() {}

    /** Enough flows to reach every entry and to defeat a branch predictor, in whole bursts. */
    public static int covering(int entries) {
        return Math.max(MIN_FLOWS, (entries + BURST - 1) / BURST * BURST);
    }

    /** One item for each flow, made from the index of its entry. */
    public static <T> List<T> draw(int flows, int entries, SplittableRandom random, IntFunction<T> maker) {
        int[] order = IntStream.range(0, Math.max(flows, entries))
                .map(i -> i % entries)
                .toArray();
        List<T> drawn = new ArrayList<>(flows);
        for (int i = 0; i < flows; i++) {
            int pick = random.nextInt(i, order.length);
            drawn.add(maker.apply(order[pick]));
            order[pick] = order[i];
        }
        return drawn;
    }
}
