package dev.switchback.planner.format;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.switchback.control.plan.Demand;
import dev.switchback.control.plan.InputException;
import dev.switchback.control.plan.Link;
import dev.switchback.control.plan.Network;
import dev.switchback.control.plan.Node;
import dev.switchback.control.plan.Risk;
import dev.switchback.control.plan.Scenario;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class GraphFormatsTest {
    private static final String TWO_NODES = "graph [ node [ id 0 ] node [ id 1 ]\n";

    private Reading reading;

    @BeforeEach
    void makeFolder(@TempDir Path folder) {
        reading = new Reading(folder);
    }

    @ParameterizedTest
    @ValueSource(strings = {"gml", "graphml", "json", "repetita", "sndlib", "sndlib.xml", "totem.xml"})
    void everyFormatGivesTheSameTriangle(String format) {
        Network network = reading.network(Samples.text("triangle." + format));
        assertThat(network.nodes()).extracting(Node::name).containsExactly("Oslo", "Bern", "Rome");
        assertThat(network.links()).hasSize(3);
        assertThat(network.arc(network.findArc("Bern:Oslo")).capacityBps()).isEqualTo(10e9);
        assertThat(network.arc(network.findArc("Bern:Rome")).capacityBps()).isEqualTo(2.5e9);
        // A degree of the equator is 6371 km * pi / 180.
        assertThat(network.arc(network.findArc("Oslo:Bern")).delayMs()).isCloseTo(10 * 111.19493 / 200, within(1e-5));
        assertThat(network.arc(network.findArc("Rome:Oslo")).delayMs())
                .as("Rome is at 0, 0")
                .isEqualTo(1);
        assertThat(network.arc(network.findArc("Bern:Rome")).weight()).isEqualTo(format.startsWith("sndlib") ? 1 : 7);
    }

    @ParameterizedTest
    @ValueSource(strings = {"json", "sndlib", "sndlib.xml"})
    void demandsInTheNetworkFileAreReadThereAndAsAFileOfTheirOwn(String format) {
        String text = Samples.text("triangle." + format);
        // TopoHub routes each of its demands both ways.
        assertThat(reading.input(text).demands())
                .contains(new Demand(0, 2, 30e6), new Demand(1, 0, 1.5e6))
                .hasSize(format.equals("json") ? 4 : 2);
        assertThat(NetworkFiles.ofText("net", text)
                        .demands(reading.write("own", text))
                        .read()
                        .demands())
                .isEqualTo(reading.input(text).demands());
    }

    @Test
    void aRepeatedGmlEdgeIsTwoLinksThatFailSeparately() {
        NetworkInput input = reading.input(
                "Creator \"x\"\n" + TWO_NODES + "edge [ source 0 target 1 ] edge [ source 0 target 1 ] ]");
        assertThat(input.problem("links").scenarios())
                .extracting(Scenario::name)
                .containsExactly("intact", "link=0", "link=1");
        assertThatThrownBy(() -> input.network().findArc("0:1")).hasMessageContaining("link=0, link=1");
    }

    @ParameterizedTest
    @ValueSource(strings = {"NAN", "INF", "-INF"})
    void aGmlValueThatIsNoNumberMattersOnlyIfItIsUsed(String word) {
        assertThat(reading.network(TWO_NODES + "edge [ source 0 target 1 score " + word + " ] ]")
                        .links())
                .hasSize(1);
        assertThatThrownBy(() -> reading.network(TWO_NODES + "edge [ source 0 target 1\ncapacity " + word + " ] ]"))
                .hasMessageContaining("net:3: '" + word + "' is not a rate");
    }

    @Test
    void aSharedLabelListsItsNodesAndStillNamesALinkThatIsUnique() {
        Network network = reading.network("""
            graph [ node [ id 1 label "Hub" ] node [ id 2 label "Hub" ] node [ id 3 label "K&#246;ln &amp; Bonn" ]
              edge [ source 1 target 2 ] edge [ source 2 target 3 ] ]""");
        assertThatThrownBy(() -> network.findNode("Hub")).hasMessageContaining("Hub#1, Hub#2");
        assertThat(network.findArc("Hub:K\u00f6ln & Bonn"))
                .isEqualTo(network.findArc("2:3"))
                .isEqualTo(2);
    }

    @Test
    void parallelArcsPairLikeWithLikeAndALoneArcIsTwoWay() {
        NetworkInput input = reading.input("""
            {"directed": true, "links": [
              {"source": "A", "target": "B", "capacity": 1e9}, {"source": "A", "target": "B", "capacity": 2e9},
              {"source": "B", "target": "A", "capacity": 2e9}, {"source": "B", "target": "A", "capacity": 3e9},
              {"source": "B", "target": "C", "capacity": 4e9}]}""");
        assertThat(IntStream.range(0, 6)
                        .mapToObj(arc -> input.network().arc(arc).capacityBps()))
                .containsExactly(1e9, 3e9, 2e9, 2e9, 4e9, 4e9);
        assertThat(input.assumptions()).anyMatch(text -> text.contains("1 of 3 links listed one way only"));
    }

    @Test
    void sndlibLinksListedOncePerDirectionArePaired() {
        Network network =
                reading.network("NODES (\nA\nB\n)\nLINKS (\nab ( A B ) 0 0 0 0 ( 40 1 )\nba ( B A ) 0 0 0 0 ( )\n)");
        assertThat(network.links())
                .singleElement()
                .extracting(link -> link.forward().capacityBps())
                .isEqualTo(10e9);
    }

    @Test
    void repetitasDelayIsUsedOnlyWithoutCoordinates() {
        Network network = reading.network("NODES 2\nA 0 0\nB 0.0 0.0\nEDGES 2\ne0 0 1 5 1000 12\ne1 1 0 6 2000 13\n");
        assertThat(network.links())
                .containsExactly(new Link("e0", 0, 1, new Link.Direction(1e6, 12, 5), new Link.Direction(2e6, 13, 6)));
    }

    @Test
    void eitherRocketfuelFileBringsTheOther() {
        Path weights = reading.write("weights.intra", "Oslo,+NO1 Bern2 2.5\nBern2 Oslo,+NO1 2.5\n");
        Path latencies = reading.write("latencies.intra", "Oslo,+NO1 Bern2 9\nBern2 Oslo,+NO1 9\n");
        Network expected =
                Network.builder().link("Oslo,+NO1", "Bern2", 10e9, 9, 2.5).build();
        assertThat(NetworkFiles.of(weights).read().network()).isEqualTo(expected);
        assertThat(NetworkFiles.of(latencies).read().network()).isEqualTo(expected);
    }

    @Test
    void xmlLoadsNoEntityAndNoDtd() {
        String body = "<graphml><graph><node id='A'/><node id='B'><data key='label'>%s</data></node>"
                + "<edge source='A' target='B'/></graph></graphml>";
        Path text = reading.write("label.txt", "loaded");
        Path dtd = reading.write("graph.dtd", "<!ENTITY name 'loaded'>");
        assertThatThrownBy(() -> reading.network(
                        "<!DOCTYPE graphml [<!ENTITY name SYSTEM '" + text.toUri() + "'>]>" + body.formatted("&name;")))
                .hasMessageContaining("never loaded");
        String named = "<!DOCTYPE graphml SYSTEM '" + dtd.toUri() + "'>";
        assertThat(reading.network(named + body.formatted("plain")).nodeName(1)).isEqualTo("plain");
        assertThatThrownBy(() -> reading.network(named + body.formatted("&name;")))
                .isInstanceOf(InputException.class);
    }

    @ParameterizedTest
    @ValueSource(strings = {"gml", "graphml", "json", "repetita", "sndlib", "sndlib.xml", "totem.xml"})
    void aFileThatIsCutShortIsRefused(String format) {
        String text = Samples.text("triangle." + format);
        assertThatThrownBy(() -> reading.network(text.substring(0, text.length() * 2 / 3)))
                .isInstanceOf(InputException.class)
                .hasMessageMatching(".*net:\\d+: .*");
    }

    @Test
    void jsonMayStartWithACommentAndWriteAnIdAsAFloat() {
        assertThat(reading.network("// lab\n{\"nodes\": [1.0, 2.0], \"links\": [[1, 2, 5],]}"))
                .isEqualTo(Network.builder().link("1", "2", 10e9, 1, 5).build());
    }

    @Test
    void anUndeclaredNodeGetsItsLineAndTheNearestId() {
        assertThatThrownBy(
                        () -> reading.network("{\"nodes\": [\"Oslo\", \"Bern\"],\n\"edges\": [[\"Oslo\", \"Berne\"]]}"))
                .hasMessageContaining("net:2: no node has the id 'Berne'. The nearest is 'Bern'");
    }

    @Test
    void aFormatIsKnownByHowItStartsAndNotByALineThatAnotherMayHold() {
        assertThat(reading.network(Samples.text("stats.gml")).nodes()).hasSize(3);
        assertThat(reading.network("source,target,notes\nA,B,\"see\nNODES 3\ngraph [\"\n")
                        .links())
                .hasSize(1);
    }

    @Test
    void gmlNamesLatin1AsHtmlDoes() {
        assertThat(reading.network(
                                "graph [ node [ id 0 label \"Z&uuml;rich&yuml;&AElig; R&D;\" ] node [ id 1 ] edge [ source 0 target 1 ] ]")
                        .nodeName(0))
                .isEqualTo("Z\u00fcrich\u00ff\u00c6 R&D;");
    }

    @Test
    void pyntmHasItsTablesInOneFile() {
        NetworkInput input = reading.input(Samples.text("pyntm.csv"));
        assertThat(IntStream.range(0, input.network().links().size()).mapToObj(input.network()::linkName))
                .containsExactly("P:Q", "Q:R", "R:S", "S:P");
        assertThat(input.demands()).containsExactly(new Demand(0, 2, 30e6), new Demand(1, 3, 20e6));
    }

    @Test
    void sndlibMayCountInBits() {
        assertThat(reading.input(Samples.text("sndlib-bits.txt")).demands()).containsExactly(new Demand(0, 1, 1000));
    }

    @Test
    void jsonIsReadAsNetworkXReadsIt() {
        Network old = reading.network(Samples.text("by-position.json"));
        assertThat(List.of(old.linkName(0), old.linkName(1))).containsExactly("ams:ber", "ber:cph");
        assertThat(reading.network(
                                "{'nodes': [{'id': [0, 0]}, {'id': [0, 1]}], 'links': [{'source': [0, 0], 'target': [0, 1]}]}")
                        .linkName(0))
                .isEqualTo("(0, 0):(0, 1)");
        assertThat(reading.network("{'multigraph': false, 'links': [['A', 'B', 1], ['B', 'A', 2]]}")
                        .links())
                .extracting(link -> link.forward().weight())
                .containsExactly(2.0);
        assertThat(reading.network("{'links': [{'source': 'A', 'target': 'B', 'srlg': [7, 8]}]}")
                        .risks())
                .hasSize(2);
    }

    @Test
    void topoHubsDistanceBetweenPixelsIsNone() {
        NetworkInput input = reading.input(Samples.text("pixel-distance.json"));
        assertThat(input.network().arc(0).delayMs()).isEqualTo(1);
        assertThat(input.demands()).containsExactly(new Demand(0, 1, 100e6), new Demand(1, 0, 100e6));
        assertThat(reading.network(
                                "{'nodes': [{'id': 0, 'pos': [100, 100]}, {'id': 1, 'pos': [400, 500]}], 'edges': [{'source': 0, 'target': 1, 'dist': 500}]}")
                        .arc(0)
                        .delayMs())
                .isEqualTo(2.5);
    }

    @Test
    void repetitasFillerIsToldAndItsUnitCanBeChosen() {
        NetworkFiles files = NetworkFiles.ofText("net", Samples.text("no-map.graph"));
        assertThat(files.read().warnings()).singleElement().asString().contains("--delay-unit");
        assertThat(files.delayUnit("us").read().network().arc(0).delayMs()).isEqualTo(0.01);
    }

    @Test
    void totemKeepsItsRiskGroupsAndLeavesOutWhatIsDown() {
        Network network = reading.network(Samples.text("totem-risks.xml"));
        assertThat(network.links()).extracting(Link::id).containsExactly("AB", "AC", "BC", "DB");
        assertThat(network.risks())
                .containsExactly(new Risk("7", null, List.of(new Risk.Member(0, 1), new Risk.Member(1, 1))));
        assertThat(reading.network(Samples.text("totem-risks.xml")
                                .replace("<node id=\"C\"/>", "<node id=\"C\"><status>DOWN</status></node>"))
                        .links())
                .hasSize(2);
    }
}
