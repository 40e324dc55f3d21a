package dev.switchback.planner.failure;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;

import dev.switchback.control.plan.Network;
import dev.switchback.control.plan.Risk;
import dev.switchback.control.plan.Scenario;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ScenariosTest {
    /** A triangle with the leaf D hanging on C. */
    private static final Network KITE = Network.builder()
            .link("A", "B", 1, 1, 1)
            .link("B", "C", 1, 1, 1)
            .link("C", "A", 1, 1, 1)
            .link("C", "D", 1, 1, 1)
            .build();

    @TempDir
    Path folder;

    @Test
    void theIntactNetworkComesFirstWithHalfTheWeight() {
        assertThat(Scenarios.parse(KITE, "links"))
                .extracting(Scenario::name, Scenario::weight)
                .containsExactly(
                        tuple("intact", 0.5),
                        tuple("A:B", 0.125),
                        tuple("B:C", 0.125),
                        tuple("C:A", 0.125),
                        tuple("C:D", 0.125));
        assertThat(Scenarios.parse(KITE, "none")).containsExactly(new Scenario("intact", 1, List.of(), List.of()));
    }

    @ParameterizedTest
    @ValueSource(strings = {"links,nodes", "Nodes, links, links"})
    void theCutOfALeafsLinkStandsForItsDeath(String kinds) {
        List<Scenario> scenarios = Scenarios.parse(KITE, kinds);
        assertThat(scenarios)
                .extracting(Scenario::name)
                .hasSize(1 + 4 + 3)
                .contains("C:D")
                .doesNotContain("node=D");
        assertThat(scenarios.subList(1, 8)).allMatch(scenario -> scenario.weight() == 0.5 / 7);
    }

    @Test
    void pairsIncludeSinglesAndAreNamedByTheirTargets() {
        assertThat(Scenarios.parse(ring(14), "links:2")).hasSize(106);
        // C with D is C alone, and A or B with C is every link but none.
        List<Scenario> scenarios = Scenarios.parse(KITE, "nodes:2");
        assertThat(scenarios).hasSize(1 + 4 + 4);
        for (Scenario scenario : scenarios.subList(1, scenarios.size())) {
            Scenario again = Scenarios.of(Arrays.stream(scenario.name().split(" \\+ "))
                    .map(name -> Target.parse(KITE, name))
                    .toList());
            assertThat(List.of(again.links(), again.nodes())).containsExactly(scenario.links(), scenario.nodes());
        }
    }

    @Test
    void risksFailAllTheirLinks() {
        Risk duct = new Risk("duct", null, List.of(new Risk.Member(3, 0.5), new Risk.Member(0, 1)));
        Network network = new Network(KITE.nodes(), KITE.links(), List.of(duct));
        assertThat(Scenarios.parse(network, "risks:2").get(1))
                .isEqualTo(new Scenario("risk=duct", 0.5, List.of(0, 3), List.of()));
        assertThatThrownBy(() -> Scenarios.parse(KITE, "risks")).hasMessageContaining("--risks FILE");
    }

    @Test
    void aFilesWeightsShareHalfUnlessItWeighsTheIntactNetwork() throws IOException {
        String rows = "scenario,target,weight\nstorm,A:B,2\nstorm,node=D,\ndig,link=1,1\nsame dig,C:B,1\n";
        Path file = Files.writeString(folder.resolve("a,b.csv"), rows);
        assertThat(Scenarios.parse(KITE, file.toString()))
                .containsExactly(
                        new Scenario("intact", 0.5, List.of(), List.of()),
                        new Scenario("storm: A:B + node=D", 0.25, List.of(0, 3), List.of(3)),
                        new Scenario("dig: B:C", 0.25, List.of(1), List.of()));
        Files.writeString(file, rows + "calm,none,12\n");
        assertThat(Scenarios.parse(KITE, file.toString()))
                .extracting(Scenario::weight)
                .containsExactly(0.75, 0.125, 0.125);
        Files.writeString(file, rows + "dig,A:D,1\n");
        assertThatThrownBy(() -> Scenarios.parse(KITE, file.toString()))
                .hasMessageContaining(":6: no link joins A and D");
    }

    @Test
    void tooManyAreRefusedWithTheirNumber() {
        assertThatThrownBy(() -> Scenarios.parse(ring(10_000), "links:2")).hasMessageContaining("50,005,000 scenarios");
    }

    @Test
    void aLinksTargetKeepsItsDirection() {
        assertThat(Target.parse(KITE, "C:B")).isEqualTo(new Target("B:C", List.of(1), List.of(), 3));
        assertThatThrownBy(() -> Target.parse(KITE, "C")).hasMessageContaining("node=X");
        assertThatThrownBy(() -> Scenarios.parse(KITE, "lnks"))
                .hasMessageContaining("neither a kind of failure nor a file");
    }

    private static Network ring(int size) {
        Network.Builder ring = Network.builder();
        IntStream.range(0, size).forEach(i -> ring.link("n" + i, "n" + (i + 1) % size, 1, 1, 1));
        return ring.build();
    }
}
