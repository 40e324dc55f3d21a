package dev.switchback.planner.format;

import dev.switchback.control.internal.csv.Column;
import dev.switchback.control.internal.csv.SourceText;
import dev.switchback.control.internal.csv.Table;
import dev.switchback.control.internal.csv.TableRow;
import dev.switchback.control.internal.text.Spelling;
import dev.switchback.control.plan.DeviceFile;
import dev.switchback.control.plan.InputException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Reads a typed table in which each row says more about one router. */
final class NodeTable {
    static final Column TRANSIT = Column.optional("transit", "carries transit", "transit allowed");
    static final Column OVERLOAD = Column.optional("overload", "overloaded", "overload bit", "no transit");

    private static final Column NAME = Column.required(
            "name", "router", "node", "hostname", "router name", "node name", "device name", "host", "label", "id");
    private static final Column LATITUDE = Column.optional("latitude", "lat");
    private static final Column LONGITUDE = Column.optional("longitude", "lon", "long", "lng");
    private static final Column SITE = Column.optional("site", "pop", "site name", "site code", "location", "city");
    private static final Column DEVICE = Column.optional("device", "device file", "device profile");
    static final List<Column> COLUMNS = List.of(NAME, LATITUDE, LONGITUDE, SITE, DEVICE, TRANSIT, OVERLOAD);

    private static final Pattern DEGREES =
            Pattern.compile("(?i)([-+\u2212]?)(\\d{1,3}(?:[.,]\\d{1,30})?) ?\u00b0? ?([NSEW]?)");

    private final NetworkDraft draft;
    private final SourceText source;
    private final Map<String, List<NetworkDraft.Place>> placesByName = new HashMap<>();
    private final Map<String, Long> lineById = new HashMap<>();
    private final Map<String, String> devices = new HashMap<>();

    private NodeTable(NetworkDraft draft, SourceText source) {
        this.draft = draft;
        this.source = source;
        for (NetworkDraft.Place place : draft.places()) {
            Stream.of(place.id, place.shown(), place.shown() + "#" + place.id)
                    .map(Spelling::fold)
                    .distinct()
                    .forEach(name -> placesByName
                            .computeIfAbsent(name, unused -> new ArrayList<>(1))
                            .add(place));
        }
    }

    /** Whether the text has a header of routers that says something about them. */
    static boolean fits(SourceText source) {
        return Table.find(source, COLUMNS.toArray(Column[]::new))
                .filter(table -> COLUMNS.stream().filter(table::has).count() > 1)
                .isPresent();
    }

    /** Adds the table's facts to the draft's nodes, in place of any that the network file gave. */
    static void read(SourceText source, NetworkDraft draft) {
        Table table = Table.of(source, COLUMNS.toArray(Column[]::new));
        table.warnings().forEach(draft.notes()::warn);
        NodeTable reader = new NodeTable(draft, source);
        table.forEach(row -> reader.place(row).ifPresent(place -> reader.describe(place, row)));
    }

    static boolean isYes(String cell) {
        return switch (Spelling.fold(cell)) {
            case "yes", "y", "true", "1", "x", "set", "on" -> true;
            case "no", "n", "false", "0", "off", "clear" -> false;
            default ->
                throw new InputException(Spelling.quote(cell) + " is neither yes nor no", "Write one of the two");
        };
    }

    private Optional<NetworkDraft.Place> place(TableRow row) {
        String name = row.text(NAME);
        List<NetworkDraft.Place> found = placesByName.getOrDefault(Spelling.fold(name), List.of());
        if (found.size() > 1) {
            found = found.stream().filter(place -> place.shown().equals(name)).toList();
            if (found.size() != 1) {
                throw row.error(
                        "several nodes are named " + Spelling.quote(name), "Write LABEL#ID, as inspect --links does");
            }
        }
        if (found.isEmpty()) {
            String unknown = "the network has no node " + Spelling.quote(name);
            // An inventory may list routers that have no link here, but a misspelt customer must not carry transit.
            if (refusesTransit(row) || row.has(DEVICE)) {
                throw row.error(
                        unknown,
                        Spelling.nearest(
                                        name,
                                        draft.places().stream()
                                                .map(NetworkDraft.Place::shown)
                                                .toList())
                                .map(near -> "The nearest is " + Spelling.quote(near))
                                .orElse("Remove the row"));
            }
            draft.notes().warn(source, row.line(), unknown + ", so the row is ignored");
            return Optional.empty();
        }
        Long earlier = lineById.putIfAbsent(found.get(0).id, row.line());
        if (earlier != null) {
            throw row.error("the node " + Spelling.quote(name) + " is in line " + earlier + " too", "Keep one row");
        }
        return Optional.of(found.get(0));
    }

    private void describe(NetworkDraft.Place place, TableRow row) {
        if (row.has(LATITUDE) || row.has(LONGITUDE)) {
            place.locate(
                    row.parse(LATITUDE, cell -> degrees(cell, 90)), row.parse(LONGITUDE, cell -> degrees(cell, 180)));
        }
        if (row.has(SITE)) {
            place.site = row.text(SITE);
        }
        if (row.has(TRANSIT) || row.has(OVERLOAD)) {
            place.noTransit = refusesTransit(row);
        }
        if (row.has(DEVICE)) {
            place.deviceJson = row.parse(DEVICE, cell -> devices.computeIfAbsent(cell, this::device));
        }
    }

    private static boolean refusesTransit(TableRow row) {
        return (row.has(TRANSIT) && !row.parse(TRANSIT, NodeTable::isYes))
                || (row.has(OVERLOAD) && row.parse(OVERLOAD, NodeTable::isYes));
    }

    /** A device's file lies beside the table, or else in the working folder. A model's name stands for MODEL.json. */
    private String device(String name) {
        java.io.File folder = source.file().toFile().getParentFile();
        return Stream.of(name, name + ".json")
                .flatMap(file -> Stream.of(new java.io.File(folder, file), new java.io.File(file)))
                .filter(java.io.File::isFile)
                .findFirst()
                .map(file -> DeviceFile.json(file.toPath()))
                .orElseThrow(() -> new InputException(
                        "there is no device file " + Spelling.quote(name),
                        "Put it beside the table, or pass over the column with --column device="));
    }

    private static double degrees(String cell, int most) {
        Matcher angle = DEGREES.matcher(cell);
        double size = angle.matches() ? Double.parseDouble(angle.group(2).replace(',', '.')) : Double.NaN;
        if (!(size <= most)) {
            throw new InputException(
                    Spelling.quote(cell) + " is not an angle of at most " + most + " degrees",
                    "Write it as in 51.5 or -0.13");
        }
        return angle.group(1).matches("[-\u2212]") || angle.group(3).matches("[SWsw]") ? -size : size;
    }
}
