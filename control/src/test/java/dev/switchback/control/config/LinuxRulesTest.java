package dev.switchback.control.config;

import static dev.switchback.control.config.ConfigFileTest.parse;
import static org.assertj.core.api.Assertions.assertThat;

import dev.switchback.control.plan.Group;
import java.io.IOException;
import java.io.InputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What Linux does with particular lines, including those that {@link LinuxDifferentialTest} cannot run. */
class LinuxRulesTest {
    private static final String PORTS = """
            ip link set eth1 up; ip link set eth2 up
            ip addr add 10.0.1.1/24 dev eth1; ip addr add 10.0.2.1/24 dev eth2
            """;
    private static final String A = "eth1 via 10.0.1.2";
    private static final String B = "eth2 via 10.0.2.2";

    /** In the lines, P is the prefix of the destination, and A and B are gateways on eth1 and eth2. */
    private static Configuration read(String lines) {
        return parse(PORTS
                + lines.replaceAll("\\bP\\b", "203.0.113.0/24")
                        .replaceAll("\\bA\\b", "10.0.1.2")
                        .replaceAll("\\bB\\b", "10.0.2.2"));
    }

    private static String route(String lines) {
        return TableLookup.route(read(lines), "203.0.113.9", 0).replace(A, "A").replace(B, "B");
    }

    @ParameterizedTest
    @CsvSource(
            delimiterString = " => ",
            value = {
                "nexthop add id 1 via A dev eth1; r a P nhid 1; nexthop replace id 1 via B dev eth2 => B",
                "nexthop add id 1 encap mpls 16 via A dev eth1; nexthop add id 2 group 1; r a P nhid 2;"
                        + " nexthop replace id 1 encap mpls 17/18 via B dev eth2 => B [17, 18]",
                "nexthop add id 1 via A dev eth1; r a P nhid 1; r a default via B; nexthop del id 1 => B",
                "id 1 via A dev eth1; id 2 via B dev eth2; id 3 group 1/2; r a P nhid 3; nexthop del id 1 => B",
                "nexthop add via A dev eth1; nexthop add id 1 via B dev eth2; r a P nhid 1 => A",
                "r a P via A metric 10; r a P via A metric 20; r d P metric 10 => A",
                "r a P via A; r prepend P via B => B",
                "a a 203.0.113.1/24 dev eth1 metric 200; r a P via B metric 100 => B",
                "r a P via A; r a default via B; a d 10.0.1.1/24 dev eth1 => B",
                "r a P via A; r a default via B; link set eth1 down => B",
                "r a P via A; r a default via B; link set eth1 down; link set eth1 up => B",
                "r a P via A; r a default via B; link del eth1 => B",
                "r a P via A; r a default via B; addr flush dev eth1 => B",
                "r a P via A; r a default via B; route flush dev eth1 2>&1 || true => B",
                "r a P via A; link set eth1 name wan => wan via 10.0.1.2",
                "r change P via A => nowhere",
                "r a 203.0.113.0/255.255.255.0 via A metric 010; r a P via B metric 9 => A",
                "link add link eth1 name v type vlan id 5; r a P via A dev v; r a default via B; l s v down => B",
                "l a red type vrf table 5; a a 203.0.113.1/24 dev eth1; l s eth1 master red; r a default via B => B",
                "l a red type vrf table 5; r a P dev red; r a default via B => nowhere",
                "r a default via B; ip route show table 5; P via A dev eth1 => B",
                "ip route show dev eth1; P via A onlink => A",
                "P encap mpls 16 ttl 9 via A dev eth1 ttl-propogate disabled => A [16]"
            })
    void routesAsLinuxDoes(String lines, String expected) {
        assertThat(route(lines)).isEqualTo(expected);
    }

    @Test
    void anIpv6GatewayIsDeletedAlone() {
        Configuration router = read("""
                ip -6 route add 2001:db8::/32 via fe80::1 dev eth1
                ip -6 route append 2001:db8::/32 via fe80::2 dev eth2
                ip -6 route del 2001:db8::/32 via fe80::1 dev eth1
                """);
        assertThat(TableLookup.route(router, "2001:db8::9", 0)).isEqualTo("eth2 via fe80::2");
    }

    @Test
    void aLongerPrefixBeatsATosRoute() {
        Configuration router = read("ip route add 203.0.0.0/8 tos 0xa0 via A; ip route add P via B");
        assertThat(TableLookup.route(router, "203.0.113.9", 5)).isEqualTo(B);
        assertThat(TableLookup.route(router, "203.0.114.9", 5)).isEqualTo(A);
    }

    @Test
    void aPortThatIsSetDownKeepsItsRoutesForARepair() {
        assertThat(ConfigFileTest.entries(PORTS + "r a 11/8 via 10.0.1.2; r a default via 10.0.2.2; l s eth1 down"))
                .contains("11.0.0.0/8: 0:1.0 [] eth1 null | 1:1.0 [] eth2 null");
    }

    @ParameterizedTest
    @CsvSource({"1, 1, 256", "3, 1, 256", "255, 1, 256", "256, 1, 257", "99, 1, 300", "65535, 2, 65536"})
    void aLightLegGetsWholeBuckets(int heavy, int light, int buckets) {
        assertThat(read("r a P nexthop via A weight " + heavy + " nexthop via B weight " + light)
                        .tables()
                        .groups())
                .extracting(Group::buckets)
                .containsExactly(buckets);
    }

    @Test
    void readsAnFrrRoutersListingWhoseGroupComesFirst() throws IOException {
        try (InputStream listing = getClass().getResourceAsStream("/iproute2/frr-listing.txt")) {
            Configuration router = parse(listing.readAllBytes());
            assertThat(TableLookup.route(router, "203.0.113.9", 0)).isEqualTo(A + ", " + B);
            assertThat(router.warnings()).isEmpty();
        }
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "/ # ",
                "r1>",
                "r1> ",
                "r1# ",
                "r1#",
                "r1:~# ",
                "/etc # ",
                "bash-5.1$ ",
                "[me@r1 ~]$ ",
                "(lab) me@r1:~$ "
            })
    void leavesOutAPrompt(String prompt) {
        assertThat(route(prompt + "ip route add P via B\n" + prompt)).isEqualTo("B");
    }

    @Test
    void readsBriefColouredAndJsonListings() {
        Configuration router = parse("""
                \u001b[36meth1@if7 \u001b[0m\u001b[32mUP \u001b[0m 10.0.1.1/24 metric 5 10.5.0.1 peer 10.5.0.2/32
                10.0.1.2                                eth1             02:00:00:00:00:21
                10.0.1.3 dev eth1 lladdr 02:00:00:00:00:23  used 0/0/0probes 0 PERMANENT
                0:\tfrom all lookup local
                [{"link":"eth1","ifname":"blue","flags":["UP"],"mtu":1500,
                  "linkinfo":{"info_kind":"vlan","info_data":{"protocol":"802.1ad","id":7}}}]
                [{"dst":"11.0.0.0/8","encap":"mpls","dst":"16/17","gateway":"10.0.1.2","dev":"eth1","flags":[]},
                 {"dst":"12.0.0.0/8","encap":{"encap_type":"mpls","dst":"18"},"gateway":"10.0.1.2","dev":"blue"},
                 {"dst":"100","to":"200","via":{"family":"inet","host":"10.0.1.3"},"dev":"eth1","ttl-propogate":true}]
                []
                """);
        assertThat(TableLookup.route(router, "11.0.0.1", 0)).isEqualTo(A + " [16, 17]");
        assertThat(TableLookup.route(router, "12.0.0.1", 0)).isEqualTo(A + " [18]");
        assertThat(TableLookup.route(router, "10.5.0.2", 0)).isEqualTo("eth1");
        assertThat(router.tables().ilm()).hasSize(1);
        assertThat(router.tables().nextHops().toString()).contains("00:21", "00:23", "vlans=[7]");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "ip link add red type vrf table 10 | VRF red",
                "9: red: <NOARP,MASTER,UP,LOWER_UP> mtu 65575 state UP; vrf table 10 numtxqueues 1 | VRF red",
                "ip link add br0 type bridge; ip link set eth1 master br0 | bridge br0",
                "ip link add vx0 type vxlan id 3 dstport 4789 dev eth1 | vxlan vx0",
                "9: vx0: <UP> mtu 1450; vxlan id 3 ttl auto; bridge_slave state disabled | vxlan vx0",
                "id 1 via A dev eth1; nexthop add id 2 group 1 type resilient buckets 8 idle_timer 9 | resilient",
                "sysctl -w net.mpls.ip_ttl_propagate=0 | --ttl-model pipe",
                "echo 64 > /proc/sys/net/mpls/default_ttl | --pipe-ttl 64",
                "net.ipv4.conf.all.rp_filter = 1 | rp_filter",
                "ip route add local 203.0.113.0/24 dev lo | type local",
                "ip neigh add proxy 10.0.1.9 dev eth1 | proxy",
                "ip route add 10.0.1.0/24 via B | Linux refuses"
            })
    void namesWhatItCannotModel(String lines, String warning) {
        assertThat(read(lines).warnings()).singleElement().asString().contains(warning);
    }
}
