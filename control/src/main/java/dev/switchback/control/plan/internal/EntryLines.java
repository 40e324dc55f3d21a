package dev.switchback.control.plan.internal;

import dev.switchback.control.internal.json.JsonValue;
import dev.switchback.control.plan.InputException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Function;
import org.agrona.collections.IntArrayList;

/** Where the entries of each list stand in a file, so that a fault in the records can be told by its line. */
final class EntryLines {
    private final Path file;
    private final int ownLine;
    private final Map<String, IntArrayList> bySection = new HashMap<>();

    EntryLines(JsonValue object) {
        file = object.file();
        ownLine = object.line();
    }

    /** A reader of one section's entries that notes their lines. */
    <T> Function<JsonValue, T> noting(String section, Function<JsonValue, T> reader) {
        IntArrayList lines = bySection.computeIfAbsent(section, unused -> new IntArrayList());
        return entry -> {
            lines.addInt(entry.line());
            return reader.apply(entry);
        };
    }

    InputException locate(InputException fault, String section, int entry) {
        IntArrayList lines = bySection.getOrDefault(section, new IntArrayList());
        return fault.at(file, entry < lines.size() ? lines.getInt(entry) : ownLine);
    }
}
