package dev.switchback.router.internal.live;

import static org.assertj.core.api.Assertions.assertThat;

import dev.switchback.router.internal.port.Namespaces;
import dev.switchback.router.internal.port.OpenVSwitch;
import dev.switchback.testing.Needs;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Linux hosts across an LSP, with no neighbour configured anywhere.
 *
 * <pre>
 *   west host -- west -- Open vSwitch -- east -- east host
 *                  \------- backup -------/
 * </pre>
 */
@Tag("slow")
class HostTrafficTest {
    private static final String ROUTER = """
            ip link add link backup name tagged type vlan id 12
            ip addr add 10.0.NEAR.1/24 dev edge
            ip addr add 2001:db8:NEAR::1/64 dev edge
            ip addr add 192.0.2.NEAR/30 dev core
            ip addr add 198.51.100.NEAR/30 dev tagged
            bfd peer 192.0.2.FAR interval 50ms
            ip route add 10.0.FAR.0/24 encap mpls 100 via 192.0.2.FAR
            ip route add 10.0.FAR.0/24 encap mpls 300 via 198.51.100.FAR metric 10
            ip route add 2001:db8:FAR::/64 encap mpls 100 via inet 192.0.2.FAR
            ip -M route add 200 dev lo
            ip -M route add 300 dev lo
            """;
    private static final int BYTES = 8 << 20;

    @Test
    void pingTracerouteAndATransferThatSurvivesACut(@TempDir Path folder) throws Exception {
        Stream.of("ovs-vsctl", "ping", "traceroute", "ethtool").forEach(Needs::program);
        try (Lab lab = new Lab(folder)) {
            Namespaces net = lab.namespaces;
            String west = lab.quiet("west");
            String east = lab.quiet("east");
            String middle = lab.quiet("middle");
            String westHost = host(lab, west, 1);
            String eastHost = host(lab, east, 2);
            net.veth(west, "core", middle, "w", 1600);
            net.veth(east, "core", middle, "e", 1600);
            net.veth(west, "backup", east, "backup", 1600);
            OpenVSwitch ovs = new OpenVSwitch(net, middle, folder, "w", "e");
            String swap = ",priority=9,mpls,mpls_label=100,actions=set_field:200->mpls_label,dec_mpls_ttl,output:";
            ovs.openFlow("add-flow", "in_port=1" + swap + 2, "in_port=2" + swap + 1, "priority=1,actions=all");
            LiveRouter first = lab.router(west, ROUTER.replace("NEAR", "1").replace("FAR", "2"));
            LiveRouter second = lab.router(east, ROUTER.replace("NEAR", "2").replace("FAR", "1"));
            Lab.await("BFD", () -> Lab.isUp(first) && Lab.isUp(second));

            assertThat(ping(net, westHost, "10.0.1.1")).contains("ttl=64");
            assertThat(ping(net, westHost, "10.0.2.2")).contains("ttl=61");
            assertThat(ping(net, westHost, "10.0.2.1")).contains("from 10.0.2.1");
            assertThat(ping(net, westHost, "2001:db8:1::1")).contains("ttl=64");
            assertThat(ping(net, westHost, "2001:db8:2::2")).contains("ttl=61");
            assertThat(net.exec(westHost, "traceroute", "-ne", "-q1", "-w1", "-m5", "10.0.2.2"))
                    .contains(" 1  10.0.1.1", " 3  192.0.2.2 <MPLS:L=200,E=0,S=1,T=1>", " 4  10.0.2.2");

            assertThat(net.exec(westHost, "traceroute", "-n", "-q1", "-w1", "-m2", "10.0.1.1"))
                    .contains(" 1  10.0.1.1")
                    .doesNotContain("*");
            assertThat(net.exec(westHost, "traceroute", "-n", "-q1", "-w1", "-m2", "2001:db8:1::1"))
                    .contains(" 1  2001:db8:1::1")
                    .doesNotContain("*");

            transfer(lab, westHost, eastHost, () -> {
                assertThat(packets(second, "200")).isGreaterThan(1000);
                ovs.openFlow("add-flow", "priority=99,actions=drop");
                Lab.await("the cut", () -> !Lab.isUp(first));
            });
            assertThat(packets(second, "300")).isGreaterThan(1000);
        }
    }

    private static void transfer(Lab lab, String from, String to, Runnable halfway) throws Exception {
        byte[] data = new byte[BYTES];
        new Random(1).nextBytes(data);
        ServerSocket server = lab.keep(lab.namespaces.inside(to, () -> new ServerSocket(5001)));
        Socket sending = lab.keep(lab.namespaces.inside(from, () -> {
            Socket socket = new Socket();
            socket.connect(new InetSocketAddress("10.0.2.2", 5001), 10_000);
            return socket;
        }));
        Socket receiving = lab.keep(server.accept());
        receiving.setSoTimeout(20_000);
        CompletableFuture<Void> sender = CompletableFuture.runAsync(() -> {
            try (OutputStream out = sending.getOutputStream()) {
                for (int at = 0; at < BYTES; at += 1 << 14) {
                    out.write(data, at, 1 << 14);
                    java.util.concurrent.locks.LockSupport.parkNanos(2_000_000);
                }
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        });
        byte[] received = new byte[BYTES];
        receiving.getInputStream().readNBytes(received, 0, BYTES / 4);
        halfway.run();
        receiving.getInputStream().readNBytes(received, BYTES / 4, BYTES - BYTES / 4);
        sender.get(20, TimeUnit.SECONDS);
        assertThat(Arrays.mismatch(received, data)).isEqualTo(-1);
    }

    private static String host(Lab lab, String router, int side) {
        String host = lab.namespaces.add("host" + side);
        lab.namespaces.veth(host, "e0", router, "edge", 1500);
        lab.namespaces.ip(
                host,
                "addr add 10.0." + side + ".2/24 dev e0",
                "addr add 2001:db8:" + side + "::2/64 dev e0 nodad",
                "route add default via 10.0." + side + ".1",
                "route add ::/0 via 2001:db8:" + side + "::1");
        lab.namespaces.exec(host, "ethtool", "-K", "e0", "tso", "off");
        return host;
    }

    private static String ping(Namespaces net, String host, String target) {
        return net.exec(host, "ping", "-n", "-c2", "-i0.2", "-w10", target);
    }

    private static long packets(LiveRouter router, String label) {
        return router.state().traffic().get(label).packets();
    }
}
