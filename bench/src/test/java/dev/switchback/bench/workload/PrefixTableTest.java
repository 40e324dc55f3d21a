package dev.switchback.bench.workload;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.switchback.control.plan.InputException;
import dev.switchback.testing.Needs;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PrefixTableTest {
    @TempDir
    Path folder;

    @ParameterizedTest
    @CsvSource({"false,ipv4", "true,ipv6"})
    void theSyntheticTableHasThePublicOnesLengths(boolean ipv6, String family) throws IOException {
        Map<Integer, Long> expected = Files.readAllLines(Needs.data("prefixes/prefix-lengths-20151101.tsv")).stream()
                .map(line -> line.split("\t"))
                .filter(row -> row[0].equals(family))
                .collect(Collectors.toMap(row -> Integer.valueOf(row[1]), row -> Long.valueOf(row[2])));
        assertThat(PrefixTable.of(null, ipv6, 1).prefixes().stream()
                        .distinct()
                        .collect(Collectors.groupingBy(PrefixBits::length, Collectors.counting())))
                .isEqualTo(expected);
    }

    @Test
    void readsOneFamilyAndSendsOnlyToUnicast() throws IOException {
        Path file = Files.writeString(
                folder.resolve("t"),
                "; note\r\n# note\n0.0.0.0/0\n192.0.2.0/24\t64496\n2001:db8::/32,x\n192.0.2.0/24\n224.0.0.0/4\n");
        PrefixTable table = PrefixTable.read(file, false);
        assertThat(table.prefixes())
                .extracting(net -> net.prefix().toString())
                .containsExactly("0.0.0.0/0", "192.0.2.0/24", "224.0.0.0/4");
        assertThat(table.randomHost(2, new SplittableRandom(1)).prefix().toString())
                .startsWith("192.0.2.");
        assertThat(PrefixTable.read(file, true).prefixes())
                .containsExactly(new PrefixBits(true, 0x20010db8L << 32, 0, 32));
    }

    @Test
    void namesTheLineOfABadPrefix() throws IOException {
        Path file = Files.writeString(folder.resolve("t"), "192.0.2.0/24\n192.0.2.0/33\n");
        assertThatThrownBy(() -> PrefixTable.read(file, false))
                .isInstanceOf(InputException.class)
                .hasMessageContaining("t:2: ");
    }
}
