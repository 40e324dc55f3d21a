package dev.switchback.testing;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.math.BigInteger;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Compares a command's JSON output with the promised keys in json-keys.txt, and their types in json-types.txt.
 *
 * <p>A path such as {@code show .ports[] .mtu} names a key. In the file of types, {@code []} stands for any element of
 * a list and {@code .*} for any value of an object whose keys are data. A value that may be null has a second line.
 */
public final class JsonKeys {
    private static final String TYPES = "json-types.txt";

    /** Objects whose keys come from the input, such as port names, and so are not promised. */
    private static final Set<String> KEYED_BY_DATA = Set.of(
            "bypass_hops_histogram",
            "dropped",
            "params",
            "percentiles_ns",
            "rejections",
            "sent",
            "signals",
            "traffic",
            "vpn_unguaranteed_scenarios",
            "weights");

    private JsonKeys() {}

    private record Value(String path, String type) {
        static Value parse(String line) {
            int colon = line.lastIndexOf(": ");
            return new Value(line.substring(0, colon), line.substring(colon + 2));
        }

        boolean isKey() {
            return !path.endsWith("[]") && !path.contains(" .*");
        }

        @Override
        public String toString() {
            return path + ": " + type;
        }
    }

    /** Checks one command's output, given as maps and lists. */
    public static void check(String command, Object output) throws IOException {
        List<Value> values = children(command, output, false).distinct().toList();
        Promises.check(
                "json-keys.txt",
                line -> line.startsWith(command + " ."),
                values.stream().filter(Value::isKey).map(Value::path).toList());
        // A second type is never recorded, but null is, and so is the first type of a key that had only been null.
        Map<String, Set<String>> before = types(Promises.recorded(TYPES));
        Promises.record(
                TYPES,
                values.stream()
                        .filter(value -> value.type.equals("null")
                                || Set.of("null").containsAll(before.getOrDefault(value.path, Set.of())))
                        .map(Value::toString)
                        .toList());
        assertThat(changedTypes(Promises.recorded(TYPES), command, output))
                .as("types other than those in %s; -Drecord adds only null, or a first type", TYPES)
                .isEmpty();
    }

    /** The values of an output whose type is not one that these lines promise. A whole number passes for a number. */
    public static List<String> changedTypes(Collection<String> promised, String command, Object output) {
        Map<String, Set<String>> types = types(promised);
        return children(command, output, false)
                .distinct()
                .filter(value -> {
                    Set<String> allowed = types.getOrDefault(value.path, Set.of(value.type));
                    return !allowed.contains(value.type)
                            && !(value.type.equals("integer") && allowed.contains("number"));
                })
                .map(Value::toString)
                .toList();
    }

    private static Map<String, Set<String>> types(Collection<String> lines) {
        return lines.stream()
                .map(Value::parse)
                .collect(Collectors.groupingBy(Value::path, Collectors.mapping(Value::type, Collectors.toSet())));
    }

    private static Stream<Value> children(String path, Object parent, boolean keyedByData) {
        if (parent instanceof List<?> items) {
            return items.stream().flatMap(item -> withChildren(path + "[]", item, false));
        }
        if (parent instanceof Map<?, ?> object) {
            return object.entrySet().stream()
                    .flatMap(entry -> withChildren(
                            path + " ." + (keyedByData ? "*" : entry.getKey()),
                            entry.getValue(),
                            !keyedByData && KEYED_BY_DATA.contains(entry.getKey())));
        }
        return Stream.empty();
    }

    private static Stream<Value> withChildren(String path, Object value, boolean keyedByData) {
        return Stream.concat(Stream.of(new Value(path, typeOf(value))), children(path, value, keyedByData));
    }

    private static String typeOf(Object value) {
        if (value == null) {
            return "null";
        }
        if (value instanceof Number) {
            return value instanceof Integer || value instanceof Long || value instanceof BigInteger
                    ? "integer"
                    : "number";
        }
        if (value instanceof Boolean) {
            return "boolean";
        }
        return value instanceof String ? "string" : value instanceof List ? "list" : "object";
    }
}
