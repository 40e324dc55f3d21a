package dev.switchback.planner.scheme.internal.mrtqos;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.switchback.control.plan.Network;
import dev.switchback.control.plan.Risk;
import dev.switchback.planner.graph.ArcPath;
import dev.switchback.planner.scheme.internal.Nets;
import java.util.BitSet;
import java.util.List;
import java.util.Objects;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class FailureModelTest {
    private static final int SAMPLES = 40_000;

    @Test
    void aSharedDuctByHand() {
        Network triangle = Nets.of("AB AC CB");
        Risk duct = new Risk("duct", 0.01, List.of(new Risk.Member(0, 0.5), new Risk.Member(1, 0.4)));
        Network network = new Network(triangle.nodes(), triangle.links(), List.of(duct));
        FailureModel model = new FailureModel(network, 0);
        assertThat(model.down(0)).isCloseTo(0.005, within(1e-15));
        // Only the duct fails AB, so it has struck, and it spares AC six times in ten. Equation (7) would give 0.2.
        assertThat(model.survival(new ArcPath(network, 0, 2, 4), 0)).isCloseTo(0.6, within(1e-12));
    }

    @Test
    void aCertainRiskLeavesNoUndefinedProbability() {
        Network triangle = Nets.of("AB AC CB");
        Risk doom = new Risk("doom", 1.0, List.of(new Risk.Member(0, 1), new Risk.Member(1, 1)));
        Network network = new Network(triangle.nodes(), triangle.links(), List.of(doom));
        FailureModel model = new FailureModel(network, 0.1);
        assertThat(model.down(0)).isEqualTo(1);
        assertThat(model.survival(new ArcPath(network, 0, 2, 4), 0)).isZero();
    }

    @Test
    void theFormulaAndTheSamplerAgreeWithPlainMonteCarlo() {
        for (long seed = 0; seed < 8; seed++) {
            Network network = Cases.crowded(seed, "none").network();
            FailureModel model = new FailureModel(network, 0.05);
            SplittableRandom random = new SplittableRandom(seed);
            List<BitSet> worlds = Stream.generate(() -> draw(network, 0.05, random))
                    .limit(SAMPLES)
                    .toList();
            for (Risk.Member member : network.risks().get(1).members()) {
                int link = member.link();
                List<BitSet> kept =
                        worlds.stream().filter(dead -> dead.get(link)).toList();
                List<BitSet> drawn = Stream.generate(() -> model.drawGiven(link, random))
                        .limit(SAMPLES)
                        .toList();
                assertNear(kept.size(), SAMPLES, model.down(link));
                for (ArcPath path : Cases.waysAround(network, 2 * link)) {
                    for (List<BitSet> sample : List.of(kept, drawn)) {
                        long up = sample.stream()
                                .filter(dead -> !path.crosses(dead))
                                .count();
                        assertNear(up, sample.size(), model.survival(path, link));
                    }
                }
            }
        }
    }

    private static void assertNear(long hits, int trials, double probability) {
        double deviation = Math.sqrt(probability * (1 - probability) / trials);
        assertThat((double) hits / trials).isCloseTo(probability, within(4.5 * deviation));
    }

    private static BitSet draw(Network network, double own, SplittableRandom random) {
        BitSet dead = new BitSet();
        IntStream.range(0, network.links().size())
                .filter(link -> random.nextDouble() < own)
                .forEach(dead::set);
        for (Risk risk : network.risks()) {
            if (random.nextDouble() < Objects.requireNonNull(risk.probability())) {
                risk.members().stream()
                        .filter(member -> random.nextDouble() < member.conditionalProbability())
                        .forEach(member -> dead.set(member.link()));
            }
        }
        return dead;
    }
}
