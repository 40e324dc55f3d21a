package dev.switchback.control.internal.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.switchback.control.plan.InputException;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class TextFilesTest {
    @ParameterizedTest
    @ValueSource(strings = {"UTF-8", "UTF-16", "UTF-16LE", "UTF-16BE", "windows-1252"})
    void linesAreTheSameInAnyEncodingAndWithAnyLineEnds(String encoding) throws IOException {
        assertThat(lines("Troms\u00f8\r\n\rb\nc", encoding)).containsExactly("1:Troms\u00f8", "2:", "3:b", "4:c");
    }

    @ParameterizedTest
    @ValueSource(strings = {"UTF-8", "UTF-16"})
    void theLimitAppliesToEachLineAndNotToTheFile(String encoding) throws IOException {
        String longest = "x".repeat(1 << 20);

        assertThat(lines((longest + "\n").repeat(3), encoding).size()).isEqualTo(3);
        assertThatThrownBy(() -> lines("a\n" + longest + longest, encoding))
                .isInstanceOf(InputException.class)
                .hasMessageStartingWith("a.conf:2: the line is longer than the limit of 1 MiB");
    }

    private static List<String> lines(String text, String encoding) throws IOException {
        List<String> lines = new ArrayList<>();
        TextFiles.eachLine(
                Path.of("a.conf"),
                new ByteArrayInputStream(text.getBytes(encoding)),
                (line, number) -> lines.add(number + ":" + line));
        return lines;
    }
}
