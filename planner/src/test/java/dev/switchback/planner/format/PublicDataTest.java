package dev.switchback.planner.format;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.switchback.control.plan.Demand;
import dev.switchback.planner.failure.Target;
import dev.switchback.testing.Needs;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The expected counts are those that were computed apart from this project for each file. */
class PublicDataTest {
    @ParameterizedTest
    @CsvSource(textBlock = """
        graphml/Abilene.graphml, 11, 14, 0, 0, 1
        graphml/Geant2012.graphml, 40, 61, 0, 8, 1
        graphml/Geant2009.graphml, 34, 52, 0, 4, 1
        graphml/AttMpls.graphml, 25, 57, 1, 0, 1
        graphml/Janetlense.graphml, 20, 40, 6, 3, 1
        graphml/SwitchL3.graphml, 42, 63, 0, 12, 1
        graphml/Ntt.graphml, 47, 216, 153, 4, 16
        graphml/Interoute.graphml, 110, 156, 10, 6, 1
        graphml/Cogentco.graphml, 197, 245, 2, 30, 1
        graphml/Kdl.graphml, 754, 899, 4, 73, 1
        gml/Abilene.gml, 11, 14, 0, 0, 1
        gml/Geant2012.gml, 40, 61, 0, 8, 1
        gml/Highwinds.gml, 18, 53, 22, 1, 1
        gml/Uninett2010.gml, 74, 101, 0, 16, 1
        gml/Oteglobe.gml, 93, 106, 3, 26, 7
        gml/Interoute.gml, 110, 156, 10, 6, 1
        gml/Kdl.gml, 754, 899, 4, 73, 1
        rocketfuel/1221/weights.intra, 108, 153, 0, 56, 3
        rocketfuel/1221/latencies.intra, 108, 153, 0, 56, 3
        rocketfuel/1239/weights.intra, 315, 972, 0, 31, 1
        rocketfuel/1239/latencies.intra, 315, 972, 0, 31, 1
        rocketfuel/1755/weights.intra, 87, 161, 0, 12, 1
        rocketfuel/1755/latencies.intra, 87, 161, 0, 12, 1
        node-link-json/topozoo-Geant2012.json, 37, 58, 0, 5, 1
        node-link-json/topozoo-TataNld.json, 143, 181, 0, 10, 1
        node-link-json/backbone-europe_nosc.json, 554, 846, 0, 42, 1
        ../traffic/abilene/Abilene, 12, 15, 0, 1, 1
        ../traffic/geant/topology-anonymised.xml, 23, 37, 0, 0, 1
        """)
    void topologiesHaveTheirCounts(String file, int nodes, int links, int parallel, int bridges, int parts) {
        NetworkInput input = NetworkFiles.of(Needs.data("topologies/" + file)).read();
        Inspection found = Inspection.of(input);
        assertThat(List.of(found.nodes(), found.links(), found.parallelLinks(), found.bridges(), found.parts()))
                .containsExactly(nodes, links, parallel, bridges, parts);
        assertThat(found.ecmpUtilization()).isCloseTo(0.5, within(1e-9));
        assertThat(found.unreachableDemands()).isZero();
        for (int link = 0; link < links; link++) {
            assertThat(Target.parse(input.network(), input.network().linkName(link))
                            .links())
                    .containsExactly(link);
        }
    }

    @ParameterizedTest
    @CsvSource(textBlock = """
        Abilene, 0000.demands, 11, 14, 0, 110
        Geant2012, 0000.demands, 40, 61, 8, 1556
        Highwinds, 0000.demands, 18, 53, 1, 306
        Interoute, 0000.demands, 110, 156, 6, 11938
        rf3967_real_hard, 0000.demands, 79, 147, 7, 6161
        rf1755_real_hard, 0000.demands, 87, 161, 12, 7474
        rf1221_real_hard, 0000.demands, 104, 151, 54, 10711
        rf6461_real_hard, 0000.demands, 138, 372, 9, 18677
        rf3257_real_hard, 0000.demands, 161, 328, 46, 25391
        rf1239_real_hard, 0000.demands.gz, 315, 972, 31, 97438
        synth50_opt_hard, demands, 50, 138, 0, 2449
        """)
    void repetitaFilesHaveTheirCounts(String name, String suffix, int nodes, int links, int bridges, int demands) {
        Inspection found = Inspection.of(repetita(name, suffix).read());
        assertThat(List.of(found.nodes(), found.links(), found.bridges(), found.demands()))
                .containsExactly(nodes, links, bridges, demands);
    }

    @ParameterizedTest
    @CsvSource({
        "Abilene, 0000.demands, 11, 1.27701348",
        "Highwinds, 0000.demands, 9, 1.36945852",
        "Geant2012, 0000.demands, 34, 2.10166315",
        "synth50_opt_hard, demands, 0, 0.93727375"
    })
    void figuresMatchTheReference(String name, String suffix, int lowConnectivity, double ecmp) {
        Inspection found = Inspection.of(repetita(name, suffix).read());
        assertThat(found.lowConnectivityLinks()).isEqualTo(lowConnectivity);
        assertThat(found.ecmpUtilization()).isCloseTo(ecmp, within(1e-7));
    }

    @Test
    void loadScalesByTheBestRoutingsPeak() {
        Inspection given = Inspection.of(repetita("Abilene", "0000.demands").read());
        Inspection scaled =
                Inspection.of(repetita("Abilene", "0000.demands").load(0.6).read());
        assertThat(scaled.totalDemandBps() / given.totalDemandBps()).isCloseTo(0.6 / 0.899999246, within(1e-6));
    }

    @ParameterizedTest
    @CsvSource({
        "abilene/Abilene, abilene/AbileneTM.gz, 2016, 112, 132, 1.82e9, 6.25e9",
        "geant/topology-anonymised.xml, geant/2005-01-11, 96, 417, 459, 4.40e9, 6.98e9"
    })
    void seriesHaveTheirRanges(
            String network, String series, int count, int fewest, int most, double low, double high) {
        NetworkInput input = traffic(network, series);
        var sizes = input.matrices().stream().mapToInt(List::size).summaryStatistics();
        var totals =
                input.matrices().stream().mapToDouble(PublicDataTest::total).summaryStatistics();
        assertThat(List.of((int) sizes.getCount(), sizes.getMin(), sizes.getMax()))
                .containsExactly(count, fewest, most);
        assertThat(totals.getMin()).isCloseTo(low, within(0.005e9));
        assertThat(totals.getMax()).isCloseTo(high, within(0.005e9));
        assertThat(total(input.demands())).isCloseTo(totals.getAverage(), withinPercentage(1e-7));
    }

    @Test
    void abilenesTwoLayoutsAgree() {
        assertThat(traffic("abilene/Abilene", "abilene/X01-36").matrices())
                .isEqualTo(traffic("abilene/Abilene", "abilene/AbileneTM.gz")
                        .matrices()
                        .subList(0, 36));
    }

    @Test
    void abilenesMatricesDoNotFitTheZoosAbilene() {
        // Asked for here, since the assertion would catch the skip.
        Needs.data("topologies/gml/Abilene.gml");
        assertThatThrownBy(() -> traffic("../topologies/gml/Abilene.gml", "abilene/AbileneTM.gz"))
                .hasMessageContaining(":1: the line has 144 numbers, but a matrix of 11 nodes has 121");
    }

    @Test
    void theZoosTwoFormsGiveOneNetwork() {
        NetworkInput gml =
                NetworkFiles.of(Needs.data("topologies/gml/Geant2012.gml")).read();
        NetworkInput graphml = NetworkFiles.of(Needs.data("topologies/graphml/Geant2012.graphml"))
                .read();
        assertThat(gml.network().nodes()).isEqualTo(graphml.network().nodes());
        assertThat(gml.network().links())
                .usingRecursiveFieldByFieldElementComparatorIgnoringFields("id")
                .containsExactlyInAnyOrderElementsOf(graphml.network().links());
        assertThat(gml.assumptions()).anyMatch(text -> text.matches("capacity: .*median.* 22 of 61 links"));
    }

    private static NetworkFiles repetita(String name, String suffix) {
        return NetworkFiles.of(Needs.data("topologies/repetita/" + name + ".graph"))
                .demands(Needs.data("topologies/repetita/" + name + "." + suffix));
    }

    private static NetworkInput traffic(String network, String series) {
        return NetworkFiles.of(Needs.data("traffic/" + network))
                .demands(Needs.data("traffic/" + series))
                .read();
    }

    private static double total(List<Demand> demands) {
        return demands.stream().mapToDouble(Demand::rateBps).sum();
    }
}
