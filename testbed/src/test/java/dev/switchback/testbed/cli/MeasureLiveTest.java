package dev.switchback.testbed.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.switchback.router.internal.live.Lab;
import dev.switchback.router.internal.port.OpenVSwitch;
import dev.switchback.testing.Needs;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Two devices with BFD at 50 ms x 3, which gives up a silent peer 100 to 150 ms after the cut.
 *
 * <pre>
 *   tx -- west == bridge == east -- rx
 *            \-- backup --/
 * </pre>
 */
@Tag("slow")
class MeasureLiveTest {
    @TempDir
    Path folder;

    private RouterLab lab;
    private String tester;
    private String west;
    private String east;
    private String bridge;

    @BeforeEach
    void wire() {
        lab = new RouterLab(folder);
        tester = lab.add("tester");
        west = lab.add("west");
        east = lab.add("east");
        lab.net.veth(tester, "tx", west, "edge", 1500);
        lab.net.veth(tester, "rx", east, "edge", 1500);
        lab.net.veth(west, "backup", east, "backup", 1600);
        bridge = "ip -n " + lab.net.cable("cable", west, "core", east, "core", 1600) + " link set br0 ";
    }

    @AfterEach
    void remove() throws InterruptedException {
        if (lab != null) {
            lab.close();
        }
    }

    private Cli measure(String... more) {
        return lab.run(
                tester,
                Stream.concat(Stream.of("measure", "--json", "--tx=tx", "--rx=rx", "--to=198.19.0.2"), Stream.of(more))
                        .toArray());
    }

    private void assertFailsOverOnBfd(String... more) throws IOException {
        JsonNode json = measure(Stream.concat(
                                Stream.of(
                                        "--fault",
                                        bridge + "down",
                                        "--repair",
                                        bridge + "up",
                                        "--trials=2",
                                        "--duration=2500ms",
                                        "--max-outage=50ms"),
                                Stream.of(more))
                        .toArray(String[]::new))
                .expect(1)
                .keepsKeysOf("measure --tx")
                .json();

        assertThat(json.get("outages_ms"))
                .hasSize(2)
                .allSatisfy(outage -> assertThat(outage.asDouble()).isBetween(95.0, 400.0));
        assertThat(json.get("unrecovered_flows").asInt()).isZero();
        assertThat(json.get("reasons").toString()).contains("above the target of 50 ms");
    }

    @Test
    void ourRouter() throws IOException {
        lab.net.ip(tester, "addr add 198.18.0.2/24 dev tx", "route add 198.19.0.0/24 via 198.18.0.1");
        lab.startRouter(west, """
                ip addr add 198.18.0.1/24 dev edge
                ip addr add 192.0.2.1/30 dev core
                ip addr add 192.0.2.5/30 dev backup
                bfd peer 192.0.2.2
                ip route add 198.19.0.0/24 encap mpls 100 via 192.0.2.2
                ip route add 198.19.0.0/24 encap mpls 100 via 192.0.2.6 metric 10
                """);
        lab.startRouter(east, """
                ip addr add 198.19.0.1/24 dev edge
                ip addr add 192.0.2.2/30 dev core
                ip addr add 192.0.2.6/30 dev backup
                bfd peer 192.0.2.1
                ip -M route add 100 dev lo
                """);
        Lab.await("BFD", () -> lab.isUp(west) && lab.isUp(east));

        assertFailsOverOnBfd();
        assertThat(lab.show(west).at("/last_changes/bfd-core-192.0.2.2").asText())
                .matches("\\d{4}-.*Z");

        Path mended = folder.resolve("mended");
        assertThat(measure("--fault=exit 7", "--repair=touch '" + mended + "'")
                        .expect(2)
                        .err())
                .contains("status 7");
        assertThat(mended).exists();
        assertThat(measure("--fault=ip -n " + east + " link set edge down", "--duration=200ms", "--max-outage=1s")
                        .expect(1)
                        .err())
                .contains("4 flows did not recover");
    }

    @Test
    void openVSwitch() throws IOException {
        Needs.program("ovs-vsctl");
        List<OpenVSwitch> switches = List.of(ovs(west), ovs(east));
        switches.get(0)
                .openFlow("add-group", "group_id=1,type=ff,bucket=watch_port:2,output:2,bucket=watch_port:3,output:3");
        switches.get(0).openFlow("add-flow", "in_port=1,ip,actions=push_mpls:0x8847,set_field:100->mpls_label,group:1");
        switches.get(1).openFlow("add-flow", "mpls,actions=output:1");
        Lab.await(
                "BFD",
                () -> switches.stream()
                        .allMatch(each -> each.ask("bfd/show").contains("Remote Minimum TX Interval: 50ms")));

        assertFailsOverOnBfd("--dst-mac=02:00:00:00:00:99");
    }

    private OpenVSwitch ovs(String namespace) throws IOException {
        OpenVSwitch ovs = new OpenVSwitch(
                lab.net, namespace, Files.createDirectory(folder.resolve(namespace)), "edge", "core", "backup");
        ovs.configure("set interface core bfd:enable=true bfd:min_tx=50 bfd:min_rx=50 bfd:mult=3");
        return ovs;
    }
}
