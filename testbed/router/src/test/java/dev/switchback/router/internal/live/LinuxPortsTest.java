package dev.switchback.router.internal.live;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.switchback.control.plan.InputException;
import dev.switchback.testing.Needs;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What Linux's interfaces do to a router that stands between two hosts. */
@Tag("slow")
class LinuxPortsTest {
    private static final String ADDRESSES = "ip addr add 10.0.1.1/24 dev p1\nip addr add 10.0.2.1/24 dev p2\n";

    @TempDir
    Path folder;

    private Lab lab;
    private String router;
    private String west;
    private String east;

    @BeforeEach
    void wire() {
        Needs.program("ping");
        lab = new Lab(folder);
        router = lab.quiet("router");
        west = lab.quiet("west");
        east = lab.quiet("east");
        plug(west, 1);
        plug(east, 2);
    }

    @AfterEach
    void remove() {
        if (lab != null) {
            lab.close();
        }
    }

    private void plug(String host, int side) {
        lab.namespaces.veth(host, "e0", router, "p" + side, 1500);
        lab.namespaces.ip(host, "addr add 10.0." + side + ".2/24 dev e0", "route add default via 10.0." + side + ".1");
    }

    private String ping(String options) {
        return lab.namespaces.exec(west, "sh", "-c", "ping -n -i0.2 " + options + "; true");
    }

    @Test
    void anInterfaceThatIsMadeAgainIsTakenUp() {
        LiveRouter running = lab.router(router, ADDRESSES);
        assertThat(ping("-c1 -w10 10.0.2.2")).contains("bytes from");

        lab.namespaces.ip(router, "link del p1");
        Lab.await("the loss", () -> !running.state().ports().get(0).up());
        plug(west, 1);

        assertThat(ping("-c1 -w10 10.0.2.2")).contains("bytes from");
    }

    @Test
    void aSecondTagCountsAgainstTheMtu() {
        lab.router(router, ADDRESSES + """
                ip link add link p2 name outer type vlan id 10 proto 802.1ad
                ip link add link outer name inner type vlan id 20
                ip link add link p2 name plain type vlan id 30
                ip neigh add 10.0.3.2 lladdr 02:00:00:00:00:32 dev inner
                ip neigh add 10.0.4.2 lladdr 02:00:00:00:00:42 dev plain
                ip route add 10.3.0.0/16 via 10.0.3.2 dev inner
                ip route add 10.4.0.0/16 via 10.0.4.2 dev plain
                """);
        ping("-c1 -w10 10.0.2.2");

        assertThat(ping("-c1 -w1 -Mdo -s1465 10.3.0.1")).contains("mtu = 1492");
        assertThat(ping("-c1 -w1 -Mdo -s1472 10.4.0.1")).doesNotContain("mtu");
    }

    @Test
    void aChecksumThatWasLeftToTheCardIsFinishedInsideATunnel() throws IOException {
        lab.router(router, ADDRESSES);
        lab.namespaces.ip(
                west,
                "link add v0 type vxlan id 1 remote 10.0.2.2 dstport 4789",
                "addr add 10.9.0.1/24 dev v0",
                "link set v0 up");
        lab.namespaces.ip(
                east,
                "link add v0 type vxlan id 1 remote 10.0.1.2 dstport 4789",
                "addr add 10.9.0.2/24 dev v0",
                "link set v0 up");
        assertThat(ping("-c1 -w10 10.9.0.2")).contains("bytes from");

        ServerSocket server = lab.keep(lab.namespaces.inside(east, () -> new ServerSocket(5001)));
        lab.keep(lab.namespaces.inside(west, () -> {
            Socket socket = new Socket();
            socket.connect(new InetSocketAddress("10.9.0.2", 5001), 5000);
            socket.getOutputStream().write(42);
            return socket;
        }));
        assertThat(lab.keep(server.accept()).getInputStream().read()).isEqualTo(42);
    }

    @Test
    void oneLinkLocalAddressOnTwoVlansIsTwoPeers() {
        String other = lab.quiet("other");
        lab.namespaces.veth(router, "trunk", other, "trunk", 1500);
        String sessions = """
                ip link add link trunk name v10 type vlan id 10
                ip link add link trunk name v20 type vlan id 20
                ip addr add fe80::OWN/64 dev v10
                ip addr add fe80::OWN/64 dev v20
                bfd peer fe80::FAR dev v10 interval 100ms
                bfd peer fe80::FAR dev v20 interval 100ms
                """;
        LiveRouter near = lab.router(router, sessions.replace("OWN", "1").replace("FAR", "2"));
        LiveRouter far = lab.router(other, sessions.replace("OWN", "2").replace("FAR", "1"));

        Lab.await("both sessions", () -> Lab.isUp(near) && Lab.isUp(far));
        assertThat(near.state().sessions()).hasSize(2);
    }

    @Test
    void anInterfaceWithoutEthernetIsRefused() {
        Needs.that(Files.exists(Path.of("/dev/net/tun")), "the tun device");
        lab.namespaces.exec(router, "ip", "tuntap", "add", "t0", "mode", "tun");

        assertThatThrownBy(() -> lab.router(router, "ip link set t0 up"))
                .isInstanceOf(InputException.class)
                .hasMessageContaining("Ethernet");
    }
}
