package dev.switchback.control;

import dev.switchback.control.internal.plan.Footprint;
import dev.switchback.control.internal.text.Spelling;
import dev.switchback.control.plan.Device;
import dev.switchback.control.plan.IlmEntry;
import dev.switchback.control.plan.InputException;
import dev.switchback.control.plan.RouterTables;
import dev.switchback.forwarding.RouterConfig;
import dev.switchback.forwarding.group.Split;
import java.util.Arrays;
import java.util.List;

/** Fits an engine to its first tables, and refuses tables that the engine or the device cannot hold. */
final class Sizing {
    private static final int LABEL_SPACE = 1 << 20;
    private static final int MOST_SIGNALS = 1_000_000;
    private static final int MOST_PREFIXES = 4_000_000;
    private static final int MOST_NEXT_HOPS = 1 << 19;

    private Sizing() {}

    static RouterConfig fit(RouterConfig given, Device device, RouterTables tables) {
        int hashDepth = device.limits().hashDepth();
        // Old and new signals and next hops exist side by side during a reload, hence twice their number.
        return given.toBuilder()
                .labels(Math.min(roomy(given.labels(), labelSpace(tables)), LABEL_SPACE))
                .prefixes(Math.min(roomy(given.prefixes(), tables.fec().size()), MOST_PREFIXES))
                .nextHops(Math.min(roomy(given.nextHops(), 2 * tables.nextHops().size()), MOST_NEXT_HOPS))
                .signals(Math.min(roomy(given.signals(), 2 * tables.signals().size()), MOST_SIGNALS))
                .maxLegs(Math.min(roomy(given.maxLegs(), Footprint.legs(tables)), Split.MAX_LEGS))
                .hashDepth(hashDepth > 0 ? Math.min(hashDepth, given.hashDepth()) : given.hashDepth())
                .build();
    }

    static void check(RouterConfig engine, Device device, Layout layout) {
        RouterTables tables = layout.tables;
        List<String> violations = Footprint.beyond(device, tables);
        if (!violations.isEmpty()) {
            throw new InputException(
                    "router " + tables.address() + " does not fit the device " + Spelling.quote(device.name()) + ": "
                            + String.join("; ", violations),
                    "Plan with a scheme that needs less, or raise the limit");
        }
        fits("maxStackDepth", engine.maxStackDepth(), Footprint.stackDepth(tables), tables);
        fits("labels", engine.labels(), labelSpace(tables), tables);
        fits("maxLegs", engine.maxLegs(), Footprint.legs(tables), tables);
        fits("signals", engine.signals(), Arrays.stream(layout.signalIds).max().orElse(0) + 1, tables);
    }

    private static void fits(String setting, int limit, int needed, RouterTables tables) {
        if (needed > limit) {
            throw new InputException(
                    "router " + tables.address() + " needs an engine with " + setting + " of " + needed + ", but has "
                            + limit,
                    "Start it with a higher one");
        }
    }

    private static int roomy(int given, int needed) {
        return Math.max(given, needed + needed / 4);
    }

    private static int labelSpace(RouterTables tables) {
        return tables.ilm().stream().mapToInt(IlmEntry::label).max().orElse(0) + 1;
    }
}
