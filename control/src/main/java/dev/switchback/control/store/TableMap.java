package dev.switchback.control.store;

import dev.switchback.control.internal.json.JsonSource;
import dev.switchback.control.plan.FecEntry;
import dev.switchback.control.plan.IlmEntry;
import dev.switchback.control.plan.RouterTables;
import dev.switchback.control.plan.internal.RouterReader;
import dev.switchback.control.plan.internal.RouterWriter;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import net.openhft.chronicle.map.ChronicleMap;
import net.openhft.chronicle.map.ChronicleMapBuilder;

/**
 * A router's tables in one Chronicle Map of {@code String} to {@code byte[]}.
 *
 * <pre>
 *   "ilm LABEL", "fec CLASS PREFIX"   an entry, as {@link StoredEntry} lays it out
 *   "rest N"                          piece N of the other tables, as a router's JSON in a plan file
 * </pre>
 */
final class TableMap {
    private static final int PIECE_BYTES = 4096;
    private static final int CHUNK_BYTES = 16;
    /** An entry's two lengths and its checksum, with room to spare. */
    private static final int ENTRY_OVERHEAD_BYTES = 16;

    private TableMap() {}

    static void write(RouterTables tables, Path file) throws IOException {
        Map<String, byte[]> entries = entries(tables);
        long chunks = 0;
        for (Map.Entry<String, byte[]> entry : entries.entrySet()) {
            chunks += (entry.getKey().length() + entry.getValue().length + ENTRY_OVERHEAD_BYTES) / CHUNK_BYTES + 1;
        }
        // One segment of exactly the right size, since the map is written once.
        try (ChronicleMap<String, byte[]> map = ChronicleMapBuilder.of(String.class, byte[].class)
                .name("switchback-tables")
                .entries(entries.size())
                .averageKeySize(CHUNK_BYTES)
                .averageValueSize(2 * CHUNK_BYTES)
                .actualSegments(1)
                .entriesPerSegment(entries.size())
                .actualChunkSize(CHUNK_BYTES)
                .actualChunksPerSegmentTier(chunks)
                .skipCloseOnExitHook(true)
                .createPersistedTo(file.toFile())) {
            map.putAll(entries);
        }
    }

    /** Reads a file that is known as {@code name}. */
    static RouterTables read(Path file, Path name) throws IOException {
        Map<Integer, IlmEntry> ilm = new TreeMap<>();
        Map<Integer, FecEntry> fec = new TreeMap<>();
        Map<Integer, byte[]> pieces = new TreeMap<>();
        try (ChronicleMap<String, byte[]> map = ChronicleMapBuilder.of(String.class, byte[].class)
                .skipCloseOnExitHook(true)
                .createPersistedTo(file.toFile())) {
            map.forEach((key, value) -> {
                String[] words = key.split(" ", 3);
                int number = Integer.parseInt(words[1]);
                if (words[0].equals("rest")) {
                    pieces.put(number, value.clone());
                    return;
                }
                StoredEntry entry = StoredEntry.decode(value);
                if (words[0].equals("ilm")) {
                    ilm.put(entry.position(), new IlmEntry(number, entry.action()));
                } else {
                    fec.put(entry.position(), new FecEntry(number, words[2], entry.action()));
                }
            });
        }
        ByteArrayOutputStream json = new ByteArrayOutputStream();
        pieces.values().forEach(json::writeBytes);
        RouterTables rest =
                JsonSource.read(name, new ByteArrayInputStream(json.toByteArray()), RouterReader::readAlone);
        return withEntries(rest, List.copyOf(ilm.values()), List.copyOf(fec.values()));
    }

    private static Map<String, byte[]> entries(RouterTables tables) throws IOException {
        Map<String, byte[]> entries = new LinkedHashMap<>();
        for (int i = 0; i < tables.ilm().size(); i++) {
            IlmEntry entry = tables.ilm().get(i);
            entries.put("ilm " + entry.label(), new StoredEntry(i, entry.action()).encode());
        }
        for (int i = 0; i < tables.fec().size(); i++) {
            FecEntry entry = tables.fec().get(i);
            entries.put(
                    "fec " + entry.trafficClass() + " " + entry.prefix(), new StoredEntry(i, entry.action()).encode());
        }
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        RouterWriter.writeAlone(withEntries(tables, List.of(), List.of()), out);
        byte[] json = out.toByteArray();
        for (int from = 0; from < json.length; from += PIECE_BYTES) {
            entries.put(
                    "rest " + from / PIECE_BYTES,
                    Arrays.copyOfRange(json, from, Math.min(from + PIECE_BYTES, json.length)));
        }
        return entries;
    }

    private static RouterTables withEntries(RouterTables rest, List<IlmEntry> ilm, List<FecEntry> fec) {
        return new RouterTables(
                rest.address(),
                rest.ports(),
                rest.signals(),
                rest.nextHops(),
                rest.groups(),
                ilm,
                fec,
                rest.noticeHops());
    }
}
