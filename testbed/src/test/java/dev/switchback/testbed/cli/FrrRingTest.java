package dev.switchback.testbed.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.switchback.router.internal.live.Lab;
import dev.switchback.testing.Needs;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Four of our routers under FRR's IS-IS, whose hellos would take 20 s to notice a cut.
 *
 * <pre>
 *   host -- 1 == bridge == 2
 *           |              |
 *           4 ------------ 3 -- host
 * </pre>
 */
@Tag("slow")
class FrrRingTest {
    private static final String HOST_PREFIX = """
            interface edge
             ip router isis 1
             isis passive
            router isis 1
             segment-routing prefix 10.2.%1$d.0/24 index 10%1$d
            """;

    @TempDir
    Path folder;

    @Test
    void pingCrossesUnderFrrsLabelsAndACutIsRepairedBeforeIsIsKnows() throws Exception {
        Needs.program("ping");
        try (RouterLab lab = new RouterLab(folder)) {
            List<String> routers =
                    IntStream.rangeClosed(1, 4).mapToObj(n -> lab.add("r" + n)).toList();
            String cable = lab.net.cable("cable", routers.get(0), "next", routers.get(1), "back", 1600);
            IntStream.range(1, 4)
                    .forEach(i -> lab.net.veth(routers.get(i), "next", routers.get((i + 1) % 4), "back", 1600));
            String from = host(lab, routers.get(0), 1);
            host(lab, routers.get(2), 3);
            List<FrrDaemons> frr = new ArrayList<>();
            for (int n = 1; n <= 4; n++) {
                frr.add(start(lab, routers.get(n - 1), n));
            }
            Lab.await(
                    "the backups", () -> List.of(0, 1, 2).stream().allMatch(i -> hasBackups(lab.show(routers.get(i)))));
            Lab.await("BFD", () -> routers.stream().allMatch(lab::isUp));

            assertThat(ping(lab, from, 3)).contains("from 10.2.3.2");
            assertThat(packets(lab.show(routers.get(3)), 16_103)).isZero();
            Lab.await("the label's count", () -> packets(lab.show(routers.get(1)), 16_103) > 0);

            // Tables that change under the traffic lose none of it.
            frr.get(1).ask("configure terminal\ninterface next\nisis metric 11");
            assertThat(ping(lab, from, 200)).contains(" 0% packet loss");

            lab.net.ip(cable, "link set br0 down");
            assertThat(ping(lab, from, 3)).contains("from 10.2.3.2");
            assertThat(frr.get(0).ask("show isis neighbor")).containsPattern("r2 +next +2 +Up");
            Lab.await("the backup's count", () -> packets(lab.show(routers.get(3)), 16_103) > 0);

            frr.get(0).isisd.destroyForcibly();
            Lab.await(
                    "the news",
                    () -> lab.show(routers.get(0)).get("frr").asText().contains("last good tables stay"));
            assertThat(ping(lab, from, 3)).contains("from 10.2.3.2");
            assertThat(hasBackups(lab.show(routers.get(0)))).isTrue();
        }
    }

    private FrrDaemons start(RouterLab lab, String namespace, int n) throws Exception {
        int before = (n + 2) % 4 + 1;
        lab.net.ip(namespace, "addr add 10.1." + n + ".1/30 dev next", "addr add 10.1." + before + ".2/30 dev back");
        String protection = "interface next\n isis fast-reroute ti-lfa\ninterface back\n isis fast-reroute ti-lfa\n";
        boolean hasHost = n % 2 == 1;
        FrrDaemons frr = new FrrDaemons(
                lab.net,
                namespace,
                folder,
                n,
                Map.of("next", n == 4 ? 15 : 10, "back", n == 1 ? 15 : 10),
                protection + (hasHost ? HOST_PREFIX.formatted(n) : ""));
        lab.startRouter(
                namespace,
                "ip link set next up\nip link set back up\nbfd peer 10.1.%d.2 dev next interval 100ms\nbfd peer 10.1.%d.1 dev back interval 100ms\n%s"
                        .formatted(n, before, hasHost ? "ip link set edge up" : ""),
                "--frr",
                frr.folder);
        return frr;
    }

    private static String host(RouterLab lab, String router, int n) {
        String host = lab.add("host" + n);
        lab.net.veth(host, "e0", router, "edge", 1500);
        lab.net.ip(router, "addr add 10.2." + n + ".1/24 dev edge");
        lab.net.ip(host, "addr add 10.2." + n + ".2/24 dev e0", "route add default via 10.2." + n + ".1");
        return host;
    }

    /** Whether the labels of the other routers' hosts are there, and lead to groups. */
    private static boolean hasBackups(JsonNode state) {
        long protectedHosts = state.path("labels").findParents("match").stream()
                .filter(entry -> entry.get("match").asInt() > 16_100
                        && entry.get("action").asText().contains("group"))
                .count();
        return protectedHosts >= (state.path("ports").size() == 3 ? 1 : 2);
    }

    private static long packets(JsonNode state, int label) {
        return state.path("labels").findParents("match").stream()
                .filter(entry -> entry.get("match").asInt() == label)
                .mapToLong(entry -> entry.path("packets").asLong())
                .sum();
    }

    private static String ping(RouterLab lab, String host, int count) {
        return lab.net.exec(host, "ping", "-n", "-c" + count, "-i0.02", "-w10", "10.2.3.2");
    }
}
