package dev.switchback.planner.lp.internal;

import dev.switchback.control.plan.InputException;
import java.util.Locale;

/** Refuses a model that would not be solved in any useful time, before memory is spent on it. */
public final class ModelSize {
    private ModelSize() {}

    /**
     * Throws {@link InputException} if a size is over its limit.
     *
     * @param model what would be built, as in "the flow model of 754 nodes"
     * @param unit what is counted, as in "variables"
     * @param wayOut what the user can do instead, as a sentence with no full stop
     */
    public static void require(String model, long size, long limit, String unit, String wayOut) {
        if (size > limit) {
            throw new InputException(
                    String.format(
                            Locale.ROOT,
                            "%s is too large to solve: %,d %s, and the limit is %,d",
                            model,
                            size,
                            unit,
                            limit),
                    wayOut);
        }
    }
}
