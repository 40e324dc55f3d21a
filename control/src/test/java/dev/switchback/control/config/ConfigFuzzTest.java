package dev.switchback.control.config;

import static org.assertj.core.api.Assertions.assertThat;

import com.code_intelligence.jazzer.junit.FuzzTest;
import dev.switchback.control.plan.InputException;
import java.nio.charset.StandardCharsets;
import java.util.stream.Stream;
import org.junit.jupiter.api.condition.EnabledIfEnvironmentVariable;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Replays its seeds and past findings; with JAZZER_FUZZ=1 it looks for new ones. */
class ConfigFuzzTest {
    static Stream<byte[]> seeds() {
        return Stream.of(
                        "ip link set a address 2:0:0:0:0:1 mtu 99 up\nip a a 10.0.0.1/8 dev a\nn a 10.0.0.2 lladdr 2:0:0:0:0:2",
                        "link add link a name b type vlan id 5\n-M r a 16 as 17/3 via inet6 fe80::1 dev b\n17 dev lo",
                        "default tos EF metric 5\n nexthop encap mpls 16 via 1.1.1.1 dev a.1 weight 2\n nexthop dev b",
                        "2: a@b: <UP> mtu 1500 state UP\n link/ether 2:0:0:0:0:1\n inet6 ::2/64\n vlan protocol x id 3",
                        "id 1 via ::1 dev a\nid 2 group 1,2/1\n::/0 nhid 2\nblackhole 10/8\nip route del 10/8",
                        "a a 1.0.0.1/8 dev a\nnexthop add id 1 dev a\nr a 2/8 nhid 1\nl s a down\nl s a up\nr f dev a\nl d a",
                        "/ # ip -j r\n[{\"dst\":\"default\",\"nexthops\":[{\"dev\":\"a\"}]},{\"ifname\":\"a\",\"mtu\":99}]",
                        "l a r type vrf\nl s a master r\n16 dev r\necho 0 > /proc/sys/net/mpls/ip_ttl_propagate",
                        "1.0.0.0/8 dev a src 1.0.0.1\nbfd peer 1.0.0.2 dev a tx 5ms key 'k'\nudp a listen 1 peer [::1]:2")
                .map(text -> text.getBytes(StandardCharsets.UTF_8));
    }

    @EnabledIfEnvironmentVariable(named = "JAZZER_FUZZ", matches = "1")
    @MethodSource("seeds")
    @FuzzTest(maxDuration = "40s")
    void fuzz(byte[] bytes) {
        anyTextGivesValidTablesOrAMessageWithItsFile(bytes);
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void anyTextGivesValidTablesOrAMessageWithItsFile(byte[] bytes) {
        String text = new String(bytes, StandardCharsets.UTF_8);
        if (text.replace("\0", "").contains("key-file")) {
            return;
        }
        try {
            ConfigFileTest.parse(bytes);
        } catch (InputException refused) {
            assertThat(refused).hasMessageStartingWith("r.conf");
        }
    }
}
