package dev.switchback.forwarding;

import static org.assertj.core.api.Assertions.assertThat;

import dev.switchback.forwarding.group.Split;
import dev.switchback.forwarding.hash.FlowHash;
import dev.switchback.forwarding.hash.internal.Buckets;
import dev.switchback.forwarding.packet.DropReason;
import dev.switchback.testing.Needs;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Holds the engine to the manual: the vectors that it prints, and the C that it gives for making them. */
class FirmwareVectorsTest {
    private static final int SEED = 1;
    private static final int SALT = 7;

    private static String page(String name) throws IOException {
        return Files.readString(Needs.checkout().resolve("docs").resolve(name));
    }

    private static List<String[]> rows(String heading) throws IOException {
        String page = page("hashing.md");
        return page.substring(page.indexOf(heading))
                .lines()
                .dropWhile(line -> !line.startsWith("|"))
                .takeWhile(line -> line.startsWith("|"))
                .skip(2)
                .map(line -> line.replace("`", "").substring(2).split(" \\| ?", -1))
                .toList();
    }

    @Test
    void hashVectors() throws IOException {
        assertThat(rows("### Hashes")).hasSizeGreaterThan(3).allSatisfy(row -> {
            int[] key = Arrays.stream(row[1].split(" ", -1))
                    .mapToInt(word -> Integer.parseUnsignedInt(word, 16))
                    .toArray();
            int fast = FlowHash.named("fast").hash(SEED, key, key.length);
            assertThat(String.format(
                            Locale.ROOT,
                            "%08x %04x %08x %d %d",
                            fast,
                            FlowHash.named("crc16").hash(SEED, key, key.length),
                            FlowHash.named("crc32").hash(SEED, key, key.length),
                            Buckets.bucket(fast, Buckets.salt(SEED, SALT), 256),
                            Buckets.entropyLabel(fast, SEED)))
                    .isEqualTo(String.join(" ", Arrays.copyOfRange(row, 2, 7)));
        });
    }

    @Test
    void orderVectors() throws IOException {
        assertThat(rows("### Orders")).hasSizeGreaterThan(3).allSatisfy(row -> {
            double[] weights = Arrays.stream(row[0].split(":", -1))
                    .mapToDouble(Double::parseDouble)
                    .toArray();
            assertThat(order(weights, Integer.parseInt(row[1]))).isEqualTo(row[2]);
        });
    }

    private static String order(double[] weights, int bucket) {
        return IntStream.of(Split.of(weights).preference(Split.BASE).order(bucket))
                .mapToObj(Integer::toString)
                .collect(Collectors.joining(" "));
    }

    @Test
    void theCodeInTheManualAgreesBitForBit(@TempDir Path folder) throws IOException, InterruptedException {
        String main = """
                #include <stdio.h>
                int main(void) {
                    uint32_t key[7] = {1, 0xfffffffe, 3, 0x80000000, 5, 6, 7};
                    for (uint32_t n = 0; n < 256; n++) {
                        double w[] = {0.1, 3, 0.7, 1e-3, 2.5, 1, 1};
                        int legs[7];
                        uint32_t h = fast(-n, key, n % 8);
                        order(w, 7, n, 256, legs);
                        printf("%d %u %u", (int32_t) h, bucket(h, -n, n, 1000), entropy_label(h, -n));
                        for (int i = 0; i < 7; i++) printf(" %d", legs[i]);
                        puts("");
                    }
                }
                """;
        Path source =
                Files.writeString(folder.resolve("vectors.c"), ExamplesTest.block(page("hashing.md"), "```c\n") + main);
        String program = folder.resolve("vectors").toString();
        assertThat(new ProcessBuilder(
                                Needs.program("gcc").toString(),
                                "-O2",
                                "-ffp-contract=off",
                                "-o",
                                program,
                                source.toString())
                        .start()
                        .waitFor())
                .isZero();
        String printed =
                new String(new ProcessBuilder(program).start().getInputStream().readAllBytes(), StandardCharsets.UTF_8);

        int[] key = {1, -2, 3, Integer.MIN_VALUE, 5, 6, 7};
        FlowHash fast = FlowHash.named("fast");
        assertThat(printed.lines())
                .containsExactlyElementsOf(IntStream.range(0, 256)
                        .mapToObj(n -> {
                            int hash = fast.hash(-n, key, n % 8);
                            return hash + " " + Buckets.bucket(hash, Buckets.salt(-n, n), 1000) + " "
                                    + Buckets.entropyLabel(hash, -n) + " "
                                    + order(new double[] {0.1, 3, 0.7, 1e-3, 2.5, 1, 1}, n);
                        })
                        .toList());
    }

    @Test
    void theManualListsEveryDropReason() throws IOException {
        assertThat(page("forwarding.md"))
                .contains(Arrays.stream(DropReason.values())
                        .map(reason -> "| `" + reason.id() + "` |")
                        .toList());
    }
}
