package dev.switchback.control;

import dev.switchback.control.internal.plan.HardwareNeeds;
import dev.switchback.control.internal.plan.Legs;
import dev.switchback.control.internal.text.Spelling;
import dev.switchback.control.plan.Action;
import dev.switchback.control.plan.Device;
import dev.switchback.control.plan.IlmEntry;
import dev.switchback.control.plan.InputException;
import dev.switchback.control.plan.RouterTables;
import dev.switchback.control.plan.internal.EditedTables;
import dev.switchback.forwarding.RouterConfig;
import dev.switchback.forwarding.group.Split;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.stream.Stream;

/** Fits an engine to its first tables, and refuses tables that the engine or the device cannot hold. */
final class EngineSizing {
    private static final int LABEL_SPACE = 1 << 20;
    private static final int MAX_SIGNALS = 1_000_000;
    private static final int MAX_PREFIXES = 4_000_000;
    private static final int MAX_NEXT_HOPS = 1 << 19;

    private EngineSizing() {}

    static RouterConfig fit(RouterConfig given, Device device, boolean inOrder, RouterTables tables) {
        // A group that is rewritten bucket by bucket has each leg twice for a while.
        int legs = HardwareNeeds.legs(tables) * (inOrder && device.timing().switchoverPerBucketNs() > 0 ? 2 : 1);
        int hashDepth = device.limits().hashDepth();
        Device.Hash hash = device.hash();
        // Old and new signals and next hops exist side by side during a reload, hence twice their number.
        return given.toBuilder()
                .labels(Math.min(roomy(given.labels(), labelSpace(tables.ilm())), LABEL_SPACE))
                .prefixes(Math.min(roomy(given.prefixes(), tables.fec().size()), MAX_PREFIXES))
                .nextHops(Math.min(roomy(given.nextHops(), 2 * tables.nextHops().size()), MAX_NEXT_HOPS))
                .signals(Math.min(roomy(given.signals(), 2 * tables.signals().size()), MAX_SIGNALS))
                .maxLegs(Math.min(roomy(given.maxLegs(), legs), Split.MAX_LEGS))
                .hashDepth(hashDepth > 0 ? Math.min(hashDepth, given.hashDepth()) : given.hashDepth())
                .frameHash(given.frameHash().orElse(hash == null ? null : hash.function()))
                .build();
    }

    static void check(RouterConfig engine, Device device, boolean inOrder, TableIds ids) {
        RouterTables tables = ids.tables;
        fitsDevice(device, HardwareNeeds.beyond(device, tables), tables);
        fits("maxStackDepth", engine.maxStackDepth(), HardwareNeeds.stackDepth(tables), tables);
        fits("labels", engine.labels(), labelSpace(tables.ilm()), tables);
        fits("maxLegs", engine.maxLegs(), HardwareNeeds.legs(tables), tables);
        int spareSignals = inOrder ? 1 : 0;
        fits("signals", engine.signals(), Arrays.stream(ids.signalIds).max().orElse(0) + 1 + spareSignals, tables);
    }

    /** Checks only what an edit affects, unless a device's max_push may now be exceeded elsewhere. */
    static void check(RouterConfig engine, Device device, EditedTables edited) {
        RouterTables tables = edited.tables();
        int legs = edited.affectedGroups().stream()
                .mapToInt(group -> tables.groups().get(group).members().size())
                .max()
                .orElse(0);
        Stream<Action> pushing = edited.mayDeepenOtherEntries() ? Legs.actions(tables) : edited.affectedActions();
        fitsDevice(device, HardwareNeeds.beyond(device, tables, pushing, legs), tables);
        int depth = HardwareNeeds.stackDepth(
                tables, edited.affectedGroups().stream().mapToInt(Integer::intValue), edited.affectedActions());
        fits("maxStackDepth", engine.maxStackDepth(), depth, tables);
        fits("labels", engine.labels(), labelSpace(edited.affectedLabels()), tables);
        fits("maxLegs", engine.maxLegs(), legs, tables);
    }

    private static void fitsDevice(Device device, List<String> violations, RouterTables tables) {
        if (!violations.isEmpty()) {
            throw new InputException(
                    "router " + tables.address() + " does not fit the device " + Spelling.quote(device.name()) + ": "
                            + String.join("; ", violations),
                    "Plan with a scheme that needs less, or raise the limit");
        }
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

    private static int labelSpace(Collection<IlmEntry> entries) {
        return entries.stream().mapToInt(IlmEntry::label).max().orElse(0) + 1;
    }
}
