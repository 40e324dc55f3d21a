package dev.switchback.planner.format;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.switchback.control.plan.InputException;
import dev.switchback.control.plan.Link;
import dev.switchback.control.plan.Network;
import dev.switchback.control.plan.Node;
import dev.switchback.control.plan.Risk;
import dev.switchback.testing.Needs;
import java.io.IOException;
import java.nio.file.Files;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class IsisTest {
    private static NetworkInput read(String text) {
        return NetworkFiles.ofText("isis", text).read();
    }

    private static String frr() throws IOException {
        return Files.readString(Needs.checkout().resolve("examples/carrier/isis-frr.txt"));
    }

    private static List<String> links(Network network) {
        return network.links().stream()
                .map(link -> network.nodeName(link.source()) + " " + network.nodeName(link.target()) + " "
                        + (int) link.forward().weight() + "/"
                        + (int) link.reverse().weight())
                .toList();
    }

    @Test
    void frrKeepsOneWayMetricsParallelLinksTheLanAndTheOverloadBit() throws IOException {
        NetworkInput input = read(frr());
        Network network = input.network();
        assertThat(links(network))
                .containsExactlyInAnyOrder(
                        "ams bru 10/10",
                        "ams bru 10/10",
                        "ams lon 20/20",
                        "bru par 10/25",
                        "bru edge 5/5",
                        "par lon 20/20",
                        "lon edge 5/5",
                        "ams par 10/10",
                        "ams fra 10/10",
                        "par fra 10/10");
        assertThat(network.nodes())
                .filteredOn(Node::noTransit)
                .extracting(Node::name)
                .containsExactly("edge");
        assertThat(network.findNode("0000.0000.0004")).isEqualTo(network.findNode("lon"));
        assertThat(input.warnings()).isEmpty();
        // Seven point-to-point links, and three attachments that each take two of the LAN's links.
        assertThat(input.problem("links").scenarios())
                .extracting(scenario -> scenario.links().size())
                .containsExactly(0, 1, 1, 1, 1, 1, 1, 1, 2, 2, 2);
    }

    @Test
    void frrGivesBandwidthInBytesAndDelayInMicroseconds() throws IOException {
        String neighbour = "0000.0000.0004.00 (Metric: 5)\n";
        Network network = read(frr().replace(
                                neighbour,
                                neighbour
                                        + "    Maximum Bandwidth: 1.25e+08 (Bytes/sec)\n    Normal Average Link Delay: 2500 (micro-sec)\n"))
                .network();
        assertThat(network.arc(network.findArc("edge:lon"))).isEqualTo(new Link.Direction(1e9, 2.5, 5));
    }

    @ParameterizedTest
    @ValueSource(strings = {"isis-xr.txt", "isis-junos.txt"})
    void parallelLinksArePairedByTheirAddresses(String sample) {
        NetworkInput input = read(Samples.text(sample));
        Network network = input.network();
        assertThat(links(network))
                .containsExactly(
                        "oslo bern 10/20", "oslo bern 30/10", "bern rome-customer-edge 40/40", "oslo bern 5/6");
        assertThat(network.arc(0)).isEqualTo(new Link.Direction(100e9, 7.5, 10));
        assertThat(network.arc(3)).isEqualTo(new Link.Direction(10e9, 9, 10));
        assertThat(network.nodes()).extracting(Node::noTransit).containsExactly(false, false, true);
        assertThat(input.warnings()).isEmpty();
    }

    @Test
    void riskGroupsGoToTheLinkOfTheirAddress() {
        List<Risk.Member> second = List.of(new Risk.Member(1, 1));
        assertThat(read(Samples.text("isis-xr.txt")).network().risks())
                .containsExactly(new Risk("100", null, second), new Risk("200", null, second));
    }

    @Test
    void aListingCutAtAnyLineIsRefusedOrWarnedOf() throws IOException {
        for (String whole : List.of(frr(), Samples.text("isis-xr.txt"), Samples.text("isis-junos.txt"))) {
            List<String> complete = links(read(whole).network());
            int end = Math.max(
                    whole.lastIndexOf("LSP count"),
                    Math.max(whole.lastIndexOf(" LSPs"), whole.lastIndexOf("No queued")));
            for (int cut = whole.indexOf('\n'); cut < end; cut = whole.indexOf('\n', cut + 1)) {
                try {
                    NetworkInput input = read(whole.substring(0, cut));
                    assertThat(input.warnings()).as(whole.substring(0, cut)).isNotEmpty();
                    assertThat(links(input.network()))
                            .as(whole.substring(0, cut))
                            .isEqualTo(complete);
                } catch (InputException refusal) {
                    assertThat(refusal).hasMessageStartingWith("isis");
                }
            }
        }
    }

    @Test
    void aCutListingNamesWhatIsMissing() throws IOException {
        String frr = frr();
        assertThatThrownBy(() -> read(frr.substring(0, frr.indexOf("fra.00-00"))))
                .hasMessageContaining("missing are 0000.0000.0005, 0000.0000.0006");
        String xr = Samples.text("isis-xr.txt");
        assertThatThrownBy(() -> read(xr.substring(0, xr.indexOf("rome-customer-.00-00"))))
                .hasMessageContaining("missing are rome-customer-");
        assertThatThrownBy(() -> read(frr.replace("7 LSPs", "9 LSPs"))).hasMessageContaining("has 9 LSPs, but only 7");
    }

    @Test
    void theStaleLspOfADeadRouterNeedsTheTableOfHostNames() throws IOException {
        String stale = frr().replaceAll("  Extended Reachability: 0000.0000.0006.*\n", "");
        assertThatThrownBy(() -> read(stale)).hasMessageContaining("show isis hostname");
        List<String> hosts = List.of("ams", "bru", "par", "lon", "fra", "edge");
        NetworkInput input = read(IntStream.range(0, 6)
                        .mapToObj(i -> "2      0000.0000.000" + (i + 1) + " " + hosts.get(i) + "\n")
                        .collect(Collectors.joining())
                + stale);
        assertThat(input.network().links()).hasSize(8);
        assertThat(input.warnings()).singleElement().asString().contains("only one end lists: edge>bru, edge>lon");
    }

    @Test
    void aLinkAtTheMaximumMetricIsLeftOut() throws IOException {
        NetworkInput input = read(frr().replace("(Metric: 25)", "(Metric: 16777215)"));
        assertThat(input.network().links()).hasSize(9);
        assertThat(input.assumptions()).anyMatch(text -> text.contains("bru:par (maximum metric)"));
    }

    @Test
    void aBriefListingSaysWhatToAskFor() throws IOException {
        String brief = frr().replaceAll("(?m)^  \\w.*\n|^    +[A-Z0].*\n", "");
        assertThatThrownBy(() -> read(brief)).hasMessageContaining("show isis database detail");
    }
}
