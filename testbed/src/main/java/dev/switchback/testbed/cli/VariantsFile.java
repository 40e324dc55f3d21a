package dev.switchback.testbed.cli;

import dev.switchback.control.internal.csv.Column;
import dev.switchback.control.internal.csv.Table;
import dev.switchback.control.internal.csv.TableRow;
import dev.switchback.control.internal.plan.BfdText;
import dev.switchback.control.internal.text.Spelling;
import dev.switchback.control.plan.Device;
import dev.switchback.control.plan.DeviceFile;
import dev.switchback.control.plan.Devices;
import dev.switchback.control.plan.InputException;
import dev.switchback.control.plan.Link;
import dev.switchback.control.plan.Network;
import dev.switchback.planner.scheme.Scheme;
import dev.switchback.planner.scheme.Schemes;
import dev.switchback.testbed.compare.Variant;
import dev.switchback.testbed.emulation.Settings;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** Reads the table of {@code compare --variants}. An empty cell keeps what the command line says. */
final class VariantsFile {
    private static final int MAX_VARIANTS = 1000;
    private static final Column NAME = Column.required("name", "variant", "design");
    private static final Column SCHEME = Column.required("scheme");
    private static final Column DEVICE = Column.optional("device", "device file");
    private static final Column POLICY = Column.optional("policy", "reroute policy");
    private static final Column PROGRAM = Column.optional("program");
    private static final Column BFD = Column.optional("bfd", "bfd timers", "timers");
    private static final Column PROTECT = Column.optional("protect", "protection");

    /** A variant, and its row's cells by the flags that would say the same. */
    record Row(Variant variant, Map<String, String> flags) {}

    private VariantsFile() {}

    /** Every row is checked before any is run. {@code given} makes a builder with the command line's settings. */
    static List<Row> read(Path file, Network network, Supplier<Settings.Builder> given, Consumer<String> warnings) {
        Table table = Table.read(file, NAME, SCHEME, DEVICE, POLICY, PROGRAM, BFD, PROTECT);
        table.warnings().forEach(warnings);
        Map<String, Row> byName = new LinkedHashMap<>();
        for (TableRow row : table) {
            Scheme scheme = row.parse(SCHEME, Schemes::named);
            Variant variant = new Variant(
                    row.text(NAME), scheme, options(row, scheme), settings(row, file, network, given.get()));
            if (byName.put(variant.name(), new Row(variant, flags(row, file, variant))) != null) {
                throw row.error(
                        "a second variant is called " + Spelling.quote(variant.name()), "Give each its own name");
            }
            if (byName.size() > MAX_VARIANTS) {
                throw row.error("there are more than " + MAX_VARIANTS + " variants", "Compare fewer at a time");
            }
        }
        if (byName.isEmpty()) {
            throw new InputException(file, 0, "has no variant", "Add a row with a name and a scheme");
        }
        return List.copyOf(byName.values());
    }

    private static Map<String, String> flags(TableRow row, Path file, Variant variant) {
        Map<String, String> flags = new TreeMap<>();
        Stream.of(POLICY, PROGRAM, BFD)
                .filter(row::has)
                .forEach(column -> flags.put("--" + column.name(), row.text(column)));
        variant.options().forEach((option, value) -> flags.put("--" + option, value));
        if (row.has(DEVICE)) {
            flags.put("--device", file.resolveSibling(row.text(DEVICE)).toString());
        }
        return flags;
    }

    private static Map<String, String> options(TableRow row, Scheme scheme) {
        if (!row.has(PROTECT)) {
            return Map.of();
        }
        if (scheme.options().stream().noneMatch(option -> option.name().equals(PROTECT.name()))) {
            throw row.error(
                    "the scheme " + scheme.name() + " has no choice of what to protect", "Leave that cell empty");
        }
        String what = row.text(PROTECT).toLowerCase(Locale.ROOT);
        if (!what.equals("link") && !what.equals("node")) {
            throw row.error(Spelling.quote(what) + " cannot be protected", "Give link or node");
        }
        return Map.of(PROTECT.name(), what);
    }

    private static Settings settings(TableRow row, Path file, Network network, Settings.Builder settings) {
        if (row.has(PROGRAM)) {
            row.parse(PROGRAM, program -> settings.program(program).build());
        }
        if (row.has(DEVICE)) {
            settings.devices(new Devices(device(row, file), Map.of()).withThoseOf(network));
        }
        if (row.has(BFD)) {
            row.parse(BFD, text -> {
                Link.Timers timers = BfdText.parse(text);
                return settings.bfd(timers.intervalNs(), timers.multiplier());
            });
        }
        return row.has(POLICY)
                ? row.parse(POLICY, policy -> settings.policy(policy).build())
                : settings.build();
    }

    /** A device's own faults are told by its own file and line. */
    private static Device device(TableRow row, Path table) {
        Path file = table.resolveSibling(row.text(DEVICE));
        if (!Files.isRegularFile(file)) {
            throw row.error(
                    "there is no device file " + Spelling.quote(file.toString()),
                    "Give its path from this table's folder");
        }
        return DeviceFile.read(file);
    }
}
