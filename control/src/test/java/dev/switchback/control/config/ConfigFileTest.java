package dev.switchback.control.config;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.switchback.control.plan.Action;
import dev.switchback.control.plan.InputException;
import dev.switchback.control.plan.Leg;
import dev.switchback.control.plan.NextHop;
import dev.switchback.control.plan.Port;
import dev.switchback.control.plan.RouterTables;
import dev.switchback.control.plan.Signal;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ConfigFileTest {
    static final String PORTS = """
            ip link set eth0 address 02:00:00:00:00:10 mtu 1500 up
            ip link set eth1 address 02:00:00:00:00:11 mtu 9000 up
            ip addr add 192.0.2.1/25 dev eth0
            ip addr add 198.51.100.1/25 dev eth1
            ip neigh add 198.51.100.2 lladdr 02:00:00:00:00:21 dev eth1
            """;
    private static final String ROUTES = """
            ip -f mpls route add 100 as 200/300 via inet 198.51.100.2 dev eth1
            ip -f mpls route add 101 via inet 198.51.100.2 dev eth1
            ip -f mpls route add 102 dev lo
            ip route add 203.0.113.0/24 nexthop encap mpls 400 via 198.51.100.2 dev eth1 weight 3 \
            nexthop encap mpls 500 via 198.51.100.2 dev eth1 weight 1
            """;
    private static final String HOP = "eth1 02:00:00:00:00:21";
    private static final List<String> ENTRIES = List.of(
            "100: pop [200, 300] " + HOP,
            "101: pop [] " + HOP,
            "102: pop [] again",
            "192.0.2.0/25: [] eth0 null",
            "198.51.100.0/25: [] eth1 null",
            "198.51.100.2/32: [] " + HOP,
            "203.0.113.0/24: 0:3.0 [400] " + HOP + " | 0:1.0 [500] " + HOP);

    static Configuration parse(String text) {
        return parse(text.getBytes(StandardCharsets.UTF_8));
    }

    static Configuration parse(byte[] bytes) {
        try {
            Configuration read = ConfigFile.parse(Path.of("r.conf"), new ByteArrayInputStream(bytes), 16, List.of());
            read.tables().validate();
            return read;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Each entry as a line that holds no index, sorted. */
    static List<String> entries(String text) {
        RouterTables tables = parse(text).tables();
        return Stream.concat(
                        tables.ilm().stream().map(entry -> entry.label() + ": " + show(tables, entry.action())),
                        tables.fec().stream()
                                .map(entry -> entry.prefix()
                                        + (entry.trafficClass() < 0 ? "" : " class " + entry.trafficClass()) + ": "
                                        + show(tables, entry.action())))
                .sorted()
                .toList();
    }

    private static String show(RouterTables tables, Action action) {
        if (action instanceof Leg leg) {
            String labels = (leg.pop() ? "pop " : "") + leg.push() + " ";
            if (leg.nextHop() == Leg.LOOK_UP_AGAIN) {
                return labels + "again";
            }
            NextHop hop = tables.nextHops().get(leg.nextHop());
            return labels + tables.ports().get(hop.port()).name() + (hop.vlans().isEmpty() ? "" : hop.vlans()) + " "
                    + hop.mac();
        }
        return tables.groups().get(((Action.UseGroup) action).group()).members().stream()
                .map(member -> member.tier() + ":" + member.weight() + " " + show(tables, member.leg()))
                .collect(Collectors.joining(" | "));
    }

    @Test
    void readsCommands() {
        assertThat(entries(PORTS + ROUTES)).isEqualTo(ENTRIES);
        RouterTables tables = parse(PORTS + ROUTES).tables();
        assertThat(tables.ports().get(1))
                .isEqualTo(new Port("eth1", "02:00:00:00:00:11", 9000, List.of("198.51.100.1/25"), RouterTables.NONE));
        assertThat(tables.signals().get(1)).isEqualTo(new Signal("eth1", new Signal.Carrier(1)));
    }

    @Test
    void readsAScriptAsPeopleTypeIt() {
        assertThat(entries("""
                        #!/bin/sh
                        set -e
                        sudo modprobe mpls_router && sysctl -w net.mpls.platform_labels=1000
                        net.mpls.conf.eth0.input = 1
                        echo 1 > /proc/sys/net/ipv4/ip_forward
                        -M r a 100 as to 200/300 via inet 198.51.100.2   # the device follows from the address
                        /sbin/ip l s dev eth0 up; ip link set up dev eth1
                        root@r1:~# ip a a 192.0.2.1/25 brd + dev eth0
                        $ ip -n r1 addr add dev eth1 198.51.100.1/25
                        ip netns exec r1 ip nei rep 198.51.100.2 dev "eth1" lladdr 2:0:0:0:0:21 nud permanent
                        route add 101 as 3 via inet 198.51.100.2 dev eth1
                        ip -family mpls ro add 0x66 dev lo
                        ip route add 10/8 dev eth0
                        ip route del 10.0.0.0/8
                        ip route add 203.0.113/24 dev eth0
                        ip route replace 203.0.113.0/24 \\
                            nexthop encap mpls 400 via 198.51.100.2 weight 3 \\
                            nexthop via 198.51.100.2 encap mpls 500
                        ip route show
                        """)).isEqualTo(ENTRIES);
    }

    @Test
    void readsWhatIpPrints() {
        String routes = """
                192.0.2.0/25 dev eth0 proto kernel scope link src 192.0.2.1
                198.51.100.0/25 dev eth1 proto kernel scope link src 198.51.100.1 linkdown
                203.0.113.0/24 proto static
                \tnexthop  encap mpls  400 via 198.51.100.2 dev eth1 weight 3
                \tnexthop  encap mpls  500 via 198.51.100.2 dev eth1 weight 1
                broadcast 192.0.2.127 dev eth0 table local proto kernel scope link src 192.0.2.1
                local 127.0.0.0/8 dev lo table local proto kernel scope host src 127.0.0.1
                fe80::/64 dev eth0 proto kernel metric 256 pref medium
                fe80::/64 dev eth1 proto kernel metric 256 pref medium
                100 as to 200/300 via inet 198.51.100.2 dev eth1 proto ldp
                101 via inet 198.51.100.2 dev eth1
                102 dev lo
                198.51.100.2 dev eth1 lladdr 02:00:00:00:00:21 REACHABLE
                198.51.100.9 dev eth1 FAILED
                """;
        assertThat(entries(routes)).isEqualTo(ENTRIES);
        assertThat(parse(routes).tables().ports().get(0).addresses()).containsExactly("192.0.2.1/25");
        assertThat(parse(routes).portsWithoutMac()).containsExactly("eth0", "eth1");

        Configuration whole = parse("""
                1: lo: <LOOPBACK,UP,LOWER_UP> mtu 65536 qdisc noqueue state UNKNOWN group default qlen 1000
                    link/loopback 00:00:00:00:00:00 brd 00:00:00:00:00:00
                    inet 127.0.0.1/8 scope host lo
                       valid_lft forever preferred_lft forever
                    inet 10.9.9.9/32 scope global lo
                2: eth0@if7: <BROADCAST,MULTICAST,UP,LOWER_UP> mtu 1600 qdisc noqueue state UP group default
                    link/ether 02:00:00:00:00:10 brd ff:ff:ff:ff:ff:ff link-netnsid 0
                    inet 192.0.2.1/25 brd 192.0.2.127 scope global eth0
                eth1             DOWN           02:00:00:00:00:11 <NO-CARRIER,BROADCAST,MULTICAST,UP>
                """ + routes);
        assertThat(whole.tables().ports().get(0))
                .isEqualTo(new Port("eth0", "02:00:00:00:00:10", 1600, List.of("192.0.2.1/25", "10.9.9.9/32"), -1));
        assertThat(whole.tables().address()).isEqualTo("10.9.9.9");
        assertThat(whole.downPorts()).containsExactly("eth1");
        assertThat(whole.portsWithoutMac()).isEmpty();
    }

    @Test
    void readsTheOtherKindsOfRoute() {
        assertThat(entries(PORTS + """
                        ip -6 neigh add fe80::2 lladdr 02:00:00:00:00:21 dev eth1
                        ip route add default via 198.51.100.2
                        ip route add default via 192.0.2.2 metric 20
                        ip route add default via fe80::2 dev eth1
                        ip route append default via fe80::3 dev eth1
                        ip route add 2001:DB8:0::1/48 encap mpls 2 via inet6 fe80::2 dev eth1
                        ip route add blackhole 10.0.0.0/8
                        ip route add 10.0.0.0/8 tos a0 encap mpls 16 via 198.51.100.2
                        ip nexthop add id 1 encap mpls 17 via 198.51.100.2 dev eth1
                        ip nexthop add id 2 via 192.0.2.2 dev eth0
                        ip nexthop add id 3 group 1,5/2
                        ip route add 10.1.0.0/16 nhid 3
                        """))
                .contains(
                        "0.0.0.0/0: 0:1.0 [] " + HOP + " | 1:1.0 [] eth0 null",
                        "::/0: 0:1.0 [] " + HOP + " | 0:1.0 [] eth1 null",
                        "2001:db8::/48: [2] " + HOP,
                        "10.0.0.0/8: ",
                        "10.0.0.0/8 class 5: [16] " + HOP,
                        "10.1.0.0/16: 0:5.0 [17] " + HOP + " | 0:1.0 [] eth0 null");
    }

    @Test
    void aNeighbourGetsNoHostRouteThatWouldHideALongerPrefix() {
        assertThat(entries(PORTS + "ip route add 198.51.100.0/30 via 192.0.2.2"))
                .noneMatch(entry -> entry.startsWith("198.51.100.2/32"));
    }

    @Test
    void vlansAreTagsOnTheirPort() {
        assertThat(entries(PORTS + """
                        ip link add link eth1 name outer type vlan proto 802.1ad id 30
                        ip link add inner link outer type vlan id 100
                        ip neigh add 10.0.0.2 lladdr 02:00:00:00:00:31 dev inner
                        ip -M route add 100 via inet 10.0.0.2 dev inner
                        101 via inet 10.0.0.2 dev eth0.7
                        """))
                .contains("100: pop [] eth1[30, 100] 02:00:00:00:00:31", "101: pop [] eth0[7] null");
    }

    @Test
    void aListingWithoutDetailsShowsAVlanByItsNameAlone() {
        String listing = """
                2: eth1@if9: <BROADCAST,MULTICAST,UP,LOWER_UP> mtu 1500 qdisc noqueue state UP
                    link/ether 02:00:00:00:00:11 brd ff:ff:ff:ff:ff:ff link-netnsid 0
                3: NAME@eth1: <BROADCAST,MULTICAST,UP,LOWER_UP> mtu 1500 qdisc noqueue state UP
                    link/ether 02:00:00:00:00:11 brd ff:ff:ff:ff:ff:ff
                10.0.0.2 dev NAME lladdr 02:00:00:00:00:31 STALE
                100 via inet 10.0.0.2 dev NAME
                """;
        assertThat(entries(listing.replace("NAME", "eth1.7"))).containsExactly("100: pop [] eth1[7] 02:00:00:00:00:31");
        assertThat(parse(listing.replace("NAME", "eth1.7")).warnings()).isEmpty();
        assertThat(parse(listing.replace("NAME", "blue")).warnings())
                .containsExactly("r.conf:3: blue is taken for a port; if it is a VLAN, give what ip -d link prints");
    }

    @ParameterizedTest
    @CsvSource({"802.1Q, outer, 8100", "802.1ad, inner, 88a8 8100", "802.1ad, outer, 88a8", "802.1Q, inner, 8100 8100"})
    void eachTagHasTheTypeOfItsDevice(String protocol, String device, String types) {
        String lines = """
                ip link add link eth1 name outer type vlan proto %s id 30
                ip link add link outer name inner type vlan id 100
                ip -M route add 100 via inet 10.0.0.2 dev %s
                """.formatted(protocol, device);
        RouterTables tables = parse(PORTS + lines).tables();
        NextHop hop = tables.nextHops().get(((Leg) tables.ilm().get(0).action()).nextHop());
        assertThat(hop.typesOfTags().stream().map(Integer::toHexString)).containsExactly(types.split(" ", -1));
    }

    @Test
    void routesThroughABfdPeerFollowItsSession() {
        Configuration read = parse(PORTS + ROUTES + """
                bfd peer 198.51.100.2 name east interval 50ms rx 20ms multiplier 5 hold-off 1ms key "two words" key-id 7
                udp eth0 listen 7001 peer 7002
                """);
        RouterTables tables = read.tables();
        int nextHop = ((Leg) tables.ilm().get(0).action()).nextHop();
        assertThat(tables.signals().get(tables.nextHops().get(nextHop).signal()))
                .isEqualTo(new Signal("east", new Signal.LinkBfd(nextHop, "198.51.100.2"), 1_000_000, 0));
        assertThat(read.bfdPeers())
                .containsExactly(new BfdPeer("east", 50_000_000, 20_000_000, 5, new BfdPeer.Key(7, "two words", true)));
        assertThat(read.toString()).doesNotContain("two words");
        assertThat(read.udpPorts().get(0).listen()).hasToString("/127.0.0.1:7001");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '"',
            value = {
                "ip route add 10.0.0.1/8 dev eth0 | Write 10.0.0.0/8",
                "ip route add 10.0.0.0/33 dev eth0 | '10.0.0.0/33' is not",
                "ip route add 10.0.0.0/8 via 198.51.100.256 | '198.51.100.256' is not",
                "ip route add 10.0.0.0/8 via 203.0.113.1 | no device reaches 203.0.113.1",
                "ip route add 10.0.0.0/8 via 192.0.2.2 dev eht0 | no device 'eht0'",
                "ip route add 10.0.0.0/8 viaa 192.0.2.2 | nearest keyword is via",
                "ip route add 10.0.0.0/8 via | ends after 'via'",
                "ip route add 10.0.0.0/8 | leads nowhere",
                "ip route add 10.0.0.0/8 via $GW | needs a shell",
                "ip route add 10.0.0.0/8 encap seg6 mode encap | not MPLS",
                "ip route add 10.0.0.0/8 nexthop via 192.0.2.2 weight 0 | from 1 to 65535",
                "ip -M route add 15 dev lo | from 16 to 1048575",
                "ip -M route add 100 as 1048576 dev lo | from 0 to 1048575",
                "ip -M route add 100 dev lo; ip -M route add 100 as 5 dev lo | already has a route, from line 6",
                "ip -M route add 100 as 16/16/16/16/16/16/16/16/16/16/16/16/16/16/16/16/16 dev lo | pushes 17 labels",
                "ip link set eth0 address 02:00:00:00:00 | not a MAC address",
                "ip link add link eth0 name eth0 type vlan id 5 | cannot be a VLAN",
                "ip link add br0 type brigde | type 'brigde'",
                "ip -6 route add default from 2001:db8:a::/56 via fe80::2 dev eth1 | source routes",
                "100: from 10.0.0.0/8 lookup 5 | policy routing",
                "ip route add 10.0.0.0/8 nhid 9 | no nexthop 9",
                "[{dst}] | not valid JSON",
                "ip rule add from all table 5 | policy routing",
                "ip -n a link set eth0 up; ip -n b link set eth0 up | both 'a' and 'b'",
                "bfd peer 192.0.2.2 key 123456789012345678901 | 21 bytes",
                "udp eth0 peer 192.0.2.2:6635 | listens on loopback",
                "udp eth0 peer example.org:6635 | not a UDP endpoint"
            })
    void namesTheLineAndTheCause(String line, String cause) {
        assertThatThrownBy(() -> parse(PORTS + line))
                .isInstanceOf(InputException.class)
                .hasMessageStartingWith("r.conf:6: ")
                .hasMessageContaining(cause);
    }

    @ParameterizedTest
    @CsvSource({"UTF-8, 0d0a", "UTF-16, 0d0a", "UTF-16LE, 0a", "windows-1252, 0d"})
    void linesAreReadAndCountedInEveryEncoding(String charset, String lineEnd) {
        String end = new String(HexFormat.of().parseHex(lineEnd), StandardCharsets.US_ASCII);
        byte[] bytes = String.join(end, "ip link set \\", "a up", "", "zürich€").getBytes(Charset.forName(charset));

        assertThatThrownBy(() -> parse(bytes)).hasMessageStartingWith("r.conf:4: 'zürich€' is not a command");
    }

    @Test
    void warnsOnceOfWhatItLeavesOut() {
        assertThat(parse(PORTS + "ip r a 10/8 dev eth0 table 7\nip r a 11/8 dev eth0 table 7")
                        .warnings())
                .containsExactly("r.conf:6: routes of table '7' are left out (2 times)");
    }
}
