package dev.switchback.testing;

import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;

/** Holds the keys that commands print against compatibility/json-keys.txt. */
public final class JsonKeys {
    /** Objects whose keys are data, such as the reasons for drops. */
    private static final Set<String> TALLIES = Set.of(
            "dropped", "rejections", "vpn_unguaranteed_scenarios", "signals", "traffic", "params", "percentiles_ns");

    private JsonKeys() {}

    /** Checks one command's output, given as maps and lists. */
    public static void check(String command, Object output) throws IOException {
        Promises.check(
                "json-keys.txt",
                line -> line.startsWith(command + " ."),
                of(command, output).toList());
    }

    /** A line for each key, with the path to it. */
    public static Stream<String> of(String path, Object value) {
        if (value instanceof List<?> items) {
            return items.stream().flatMap(item -> of(path + "[]", item));
        }
        if (!(value instanceof Map<?, ?> object)) {
            return Stream.empty();
        }
        return object.entrySet().stream().flatMap(entry -> {
            String key = path + " ." + entry.getKey();
            return Stream.concat(
                    Stream.of(key), TALLIES.contains(entry.getKey()) ? Stream.empty() : of(key, entry.getValue()));
        });
    }
}
