package dev.switchback.planner.internal;

import dev.switchback.control.plan.Devices;
import dev.switchback.control.plan.Plan;
import java.util.Optional;
import java.util.stream.IntStream;

/** A time for each entry means little beside tables that have only one route for each router. */
public final class ToyTables {
    private static final int MIN_REAL_ROUTES = 1000;

    private ToyTables() {}

    /** A sentence, if a device with flat tables meets a plan with no service prefixes and few routes. */
    public static Optional<String> warning(Plan plan, Devices devices) {
        int routes = plan.routers().stream()
                .mapToInt(tables -> tables.fec().size())
                .max()
                .orElse(0);
        boolean flat = IntStream.range(0, plan.routers().size())
                .anyMatch(node -> devices.of(node).timing().flat());
        return flat && plan.services().isEmpty() && routes < MIN_REAL_ROUTES
                ? Optional.of("The device rewrites its tables entry by entry, but no router has more than " + routes
                        + " routes, so a real one would take longer. Plan with --prefixes.")
                : Optional.empty();
    }
}
