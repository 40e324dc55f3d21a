package dev.switchback.forwarding;

import static org.assertj.core.api.Assertions.assertThat;

import dev.switchback.forwarding.packet.DropReason;
import java.util.EnumSet;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** Holds the engine against a naive router, byte for byte, on random tables, frames and signal sequences. */
class DifferentialTest {
    @Test
    void agreesWithTheNaiveRouter() {
        Map<String, Integer> seen = run(0, 30);

        assertThat(seen.get("forwarded")).isGreaterThan(5_000);
        assertThat(seen).containsKeys("punted", "fragmented");
        EnumSet.complementOf(EnumSet.of(
                        DropReason.NO_ROOM_FOR_FRAGMENTS,
                        DropReason.HASH_FAILED,
                        DropReason.PROGRAM_DROPPED,
                        DropReason.PROGRAM_FAILED))
                .forEach(reason -> assertThat(seen).containsKey(reason.id()));
    }

    @Test
    @Tag("slow")
    void agreesOnManyMoreSeeds() {
        assertThat(run(30, 200).get("forwarded")).isGreaterThan(30_000);
    }

    private static Map<String, Integer> run(int firstSeed, int endSeed) {
        Map<String, Integer> seen = new TreeMap<>();
        for (int seed = firstSeed; seed < endSeed; seed++) {
            Random random = new Random(seed);
            try (Twins twins = new Twins(random.nextLong(), seed % 2 * 1000)) {
                for (int round = 0; round < 40; round++) {
                    twins.change();
                    if (round == 30) {
                        twins.protectAndFail();
                    }
                    int size = round % 30 == 0 ? 300 : 1 + random.nextInt(random.nextBoolean() ? 3 : 60);
                    for (String outcome : twins.compare(
                            Stream.generate(() -> RandomFrames.next(random))
                                    .limit(size)
                                    .toList(),
                            round % 8 == 7)) {
                        seen.merge(
                                outcome.contains(" ") ? "fragmented" : outcome.contains(":") ? "forwarded" : outcome,
                                1,
                                Integer::sum);
                    }
                }
                twins.compareCounters();
                assertThat(twins.leakedBytes()).isZero();
            } catch (AssertionError e) {
                throw new AssertionError("seed " + seed + ": " + e.getMessage(), e);
            }
        }
        return seen;
    }
}
