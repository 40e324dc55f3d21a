package dev.switchback.router;

import static dev.switchback.router.internal.capture.Captures.hex;
import static dev.switchback.router.internal.live.Lab.await;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.switchback.control.SignalEvent;
import dev.switchback.control.bfd.BfdState;
import dev.switchback.control.config.ConfigFile;
import dev.switchback.control.config.Configuration;
import dev.switchback.control.config.UdpPort;
import dev.switchback.control.plan.InputException;
import dev.switchback.forwarding.packet.DropReason;
import java.io.IOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** The public API, over UDP tunnels on loopback. */
@Timeout(60)
class StandaloneRouterTest {
    private static final InetAddress LOOPBACK = InetAddress.getLoopbackAddress();

    @TempDir
    Path folder;

    @Test
    void swapsLabelsCountsAndReloads() throws IOException {
        int port = freePort();
        try (DatagramSocket peer = new DatagramSocket(0, LOOPBACK);
                StandaloneRouter router = StandaloneRouter.builder(swapping(100, 200))
                        .tunnel(UdpPort.of("core", "" + port, "" + peer.getLocalPort()))
                        .start()) {
            peer.setSoTimeout(20_000);
            // RFC 3032: 20 bits of label, 3 of class, the bottom bit, and the TTL, which falls from 64 to 63.
            assertThat(exchange(peer, port, "00064140 cafe")).startsWith(hex("000c813f cafe"));

            router.reload(swapping(900_000, 300));
            peer.send(new DatagramPacket(hex("00064140 cafe"), 6, LOOPBACK, port));
            assertThat(exchange(peer, port, "dbba0140 cafe")).startsWith(hex("0012c13f cafe"));

            assertThat(router.counters().forwarded()).isEqualTo(2);
            assertThat(router.counters().dropped()).containsEntry(DropReason.UNKNOWN_LABEL, 1L);
            assertThat(router.ports()).singleElement().satisfies(core -> {
                assertThat(core.name()).isEqualTo("core");
                assertThat(core.up()).isTrue();
                assertThat(core.received()).isEqualTo(3);
            });
            Configuration otherPorts = configuration("ip link set eth9 up\n");
            assertThatThrownBy(() -> router.reload(otherPorts)).isInstanceOf(InputException.class);
            assertThat(exchange(peer, port, "dbba0140 cafe")).startsWith(hex("0012c13f cafe"));
        }
    }

    @Test
    void aListenerMayCallTheRouterAndHearsOfALostPeer() throws IOException {
        int west = freePort();
        int east = freePort();
        List<String> heard = new CopyOnWriteArrayList<>();
        CompletableFuture<StandaloneRouter> started = new CompletableFuture<>();
        try (StandaloneRouter router = StandaloneRouter.builder(peering(west, east, 1, 2))
                .listener((signal, event, timeNs) -> heard.add(
                        signal + " " + event + " " + started.join().sessions().size()))
                .start()) {
            started.complete(router);
            try (StandaloneRouter peer =
                    StandaloneRouter.builder(peering(east, west, 2, 1)).start()) {
                await("BFD", () -> peer.sessions().get(0).state() == BfdState.UP);
                await("the signal", () -> heard.contains("peer " + SignalEvent.REVERTED + " 1"));
                heard.clear();
            }
            await("the failover", () -> heard.contains("peer " + SignalEvent.SWITCHED + " 1"));

            assertThat(router.signals()).anyMatch(signal -> signal.name().equals("peer") && !signal.up());
        }
    }

    @Test
    void badSettingsAreRefusedAndCloseFreesThePort() throws IOException {
        int port = freePort();
        Configuration configuration = peering(port, freePort(), 1, 2);
        assertThatThrownBy(() ->
                        StandaloneRouter.builder(configuration).workers(17).start())
                .isInstanceOf(InputException.class)
                .hasMessageContaining("17");
        assertThatThrownBy(() -> StandaloneRouter.builder(configuration)
                        .bind("cor", "eth0")
                        .start())
                .isInstanceOf(InputException.class)
                .hasMessageContaining("cor");

        StandaloneRouter router = StandaloneRouter.builder(configuration).start();
        assertThatThrownBy(() -> StandaloneRouter.builder(configuration).start())
                .isInstanceOf(InputException.class);
        router.close();
        router.close();

        assertThatThrownBy(router::counters).isInstanceOf(IllegalStateException.class);
        assertThatThrownBy(() -> router.reload(configuration)).isInstanceOf(IllegalStateException.class);
        StandaloneRouter.builder(configuration).start().close();
    }

    private Configuration swapping(int in, int out) throws IOException {
        return configuration("""
                ip link set core up
                ip addr add 198.51.100.1/30 dev core
                ip -f mpls route add %s as %s via inet 198.51.100.2 dev core
                """.formatted(in, out));
    }

    private Configuration peering(int listen, int peer, int ownHost, int peerHost) throws IOException {
        return configuration("""
                udp core listen %s peer %s
                ip addr add 198.51.100.%s/30 dev core
                bfd peer 198.51.100.%s dev core name peer interval 300ms wait-to-restore 0ms
                """.formatted(listen, peer, ownHost, peerHost));
    }

    private Configuration configuration(String text) throws IOException {
        return ConfigFile.read(Files.writeString(folder.resolve("router.conf"), text));
    }

    private static byte[] exchange(DatagramSocket peer, int port, String packet) throws IOException {
        peer.send(new DatagramPacket(hex(packet), hex(packet).length, LOOPBACK, port));
        DatagramPacket reply = new DatagramPacket(new byte[2048], 2048);
        peer.receive(reply);
        return Arrays.copyOf(reply.getData(), reply.getLength());
    }

    private static int freePort() throws IOException {
        try (DatagramSocket socket = new DatagramSocket(0, LOOPBACK)) {
            return socket.getLocalPort();
        }
    }
}
