package dev.switchback.forwarding.group;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.Size;

class RulesTest {
    private final Selection selection = new Selection(300);

    private static int[] ints(int... values) {
        return values;
    }

    private static Split of(List<Integer> weights) {
        return Split.of(weights.stream().mapToDouble(weight -> weight).toArray());
    }

    @Property(seed = "1", tries = 500)
    void upToFourLegsStayWithinTwoPointsUnderAnyFailures(
            @ForAll @Size(min = 1, max = 4) List<@IntRange(max = 65_535) Integer> weights) {
        for (int failures = 0; failures < (1 << weights.size()) - 1; failures++) {
            int dead = failures;
            int[] live = IntStream.range(0, weights.size())
                    .filter(leg -> (dead >> leg & 1) == 0)
                    .toArray();
            double total = IntStream.of(live).map(weights::get).sum();
            selection.select(of(weights).preference(Split.BASE), leg -> (dead >> leg & 1) == 0);

            assertThat(IntStream.range(0, selection.size())
                            .mapToDouble(selection::bucketShare)
                            .sum())
                    .isEqualTo(1);
            for (int k = 0; k < selection.size(); k++) {
                double wanted = total == 0 ? 1.0 / live.length : weights.get(selection.leg(k)) / total;
                assertThat(selection.expectedShare(k)).isCloseTo(wanted, within(1e-12));
                assertThat(selection.bucketShare(k)).isCloseTo(wanted, within(0.02));
            }
        }
    }

    @Property(seed = "2", tries = 60)
    void aBucketTakesTheFirstLiveLegOfOneFixedOrder(
            @ForAll @Size(min = 1, max = 12) List<@IntRange(max = 9) Integer> weights, @ForAll int deadLegs) {
        Preference preference = of(weights).preference(Split.BASE);
        IntPredicate live = leg -> (deadLegs >> leg & 1) == 0;
        selection.select(preference, live);
        for (int bucket = 0; bucket < 256; bucket++) {
            assertThat(selection.legOf(bucket))
                    .isEqualTo(IntStream.of(preference.order(bucket))
                            .filter(live)
                            .findFirst()
                            .orElse(Selection.NONE));
        }
    }

    @Property(seed = "3", tries = 100)
    void withNoFailureEachLegIsWithinOneBucket(
            @ForAll @Size(min = 1, max = 300) List<@IntRange(min = 1, max = 65_535) Integer> weights) {
        selection.select(of(weights).preference(Split.BASE), leg -> true);
        for (int k = 0; k < selection.size(); k++) {
            assertThat(selection.bucketShare(k)).isCloseTo(selection.expectedShare(k), within(1 / 256.0));
        }
    }

    @Example
    void aLegTooLightForABucketCarriesEverythingOnceTheHeavyOneDies() {
        Preference preference = Split.of(1000, 1).preference(Split.BASE);

        selection.select(preference, leg -> true);
        assertThat(selection.bucketShare(1)).isCloseTo(1 / 1001.0, within(1 / 256.0));
        selection.select(preference, leg -> leg == 1);
        assertThat(selection.onlyLeg()).isEqualTo(1);
    }

    @Example
    void theSurvivorsOfHundredsOfLegsShareEvenly() {
        double[] weights = new double[300];
        Arrays.fill(weights, 1);
        selection.select(Split.builder(weights).buckets(4096).build().preference(Split.BASE), leg -> leg % 100 == 99);

        assertThat(IntStream.range(0, 3).mapToDouble(selection::bucketShare))
                .allSatisfy(share -> assertThat(share).isCloseTo(1 / 3.0, within(0.03)));
    }

    @Example
    void theLargestCaseWinsThenTheFirstAndItsLegsMustBeLive() {
        double[] one = {1};
        Split split = Split.builder(1, 0, 0)
                .addCase(ints(1), ints(1), one)
                .addCase(ints(2), ints(1), one)
                .addCase(ints(2, 3), ints(2), one)
                .build();

        assertThat(split.activeCase(Set.of(3)::contains, leg -> true)).isEqualTo(Split.BASE);
        assertThat(split.activeCase(Set.of(1, 2)::contains, leg -> true)).isZero();
        assertThat(split.activeCase(Set.of(1, 2, 3)::contains, leg -> true)).isEqualTo(2);
        assertThat(split.activeCase(Set.of(1, 2, 3)::contains, leg -> leg != 2)).isZero();
    }

    @Example
    void anExactMatchAllowsNoOtherWatchedSignalToBeDown() {
        Split split = Split.builder(1, 0)
                .addCase(ints(1), ints(1), new double[] {1})
                .exactMatch(5)
                .build();

        assertThat(split.activeCase(Set.of(1, 99)::contains, leg -> true)).isZero();
        assertThat(split.activeCase(Set.of(1, 5)::contains, leg -> true)).isEqualTo(Split.BASE);
    }

    @Example
    void impossibleWeightsAreRefused() {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> Split.of(1, Double.NaN))
                .withMessageContaining("leg 1 is NaN");
        assertThatIllegalArgumentException().isThrownBy(() -> Split.of(-1)).withMessageContaining("-1");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> Split.builder(1)
                        .addCase(ints(1), ints(0, 0), new double[] {1, 1})
                        .build())
                .withMessageContaining("twice");
    }
}
