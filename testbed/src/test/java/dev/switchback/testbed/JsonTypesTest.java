package dev.switchback.testbed;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.ObjectMapper;
import dev.switchback.testing.JsonKeys;
import dev.switchback.testing.Promises;
import java.io.IOException;
import java.nio.file.Files;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The check of JSON types covers every promised key, and notices each kind of change. */
class JsonTypesTest {
    private static final List<String> PROMISED = List.of(
            "run .count: integer",
            "run .ms: null",
            "run .ms: number",
            "run .sent: object",
            "run .sent .*: integer",
            "run .warnings: list",
            "run .warnings[]: string");

    @Test
    void everyPromisedKeyHasAType() throws IOException {
        Set<String> typed = Files.readAllLines(Promises.file("json-types.txt")).stream()
                .map(line -> line.substring(0, line.lastIndexOf(": ")))
                .collect(Collectors.toSet());

        assertThat(Files.readAllLines(Promises.file("json-keys.txt")))
                .filteredOn(key -> !typed.contains(key))
                .as("keys without a type; run their command's test with -Drecord")
                .isEmpty();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            {"count": 1, "ms": 2, "sent": {"eth9": 3}, "warnings": ["a"]} | ''
            {"ms": null}                                                  | ''
            {"count": 1.0}                                                | run .count: number
            {"count": "1"}                                                | run .count: string
            {"count": null}                                               | run .count: null
            {"sent": 3}                                                   | run .sent: integer
            {"sent": {"eth9": [3]}}                                       | run .sent .*: list
            {"warnings": [{}]}                                            | run .warnings[]: object
            """)
    void findsAChangedType(String json, String expected) throws IOException {
        List<String> changed = JsonKeys.changedTypes(PROMISED, "run", new ObjectMapper().readValue(json, Object.class));

        assertThat(String.join(", ", changed)).isEqualTo(expected);
    }
}
