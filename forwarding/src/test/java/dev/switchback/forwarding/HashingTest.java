package dev.switchback.forwarding;

import static dev.switchback.forwarding.Frames.SOURCE4;
import static dev.switchback.forwarding.Frames.SOURCE6;
import static dev.switchback.forwarding.Frames.TARGET4;
import static dev.switchback.forwarding.Frames.TARGET6;
import static dev.switchback.forwarding.Frames.address;
import static dev.switchback.forwarding.Frames.amend;
import static dev.switchback.forwarding.Frames.bytes;
import static dev.switchback.forwarding.Frames.frame;
import static dev.switchback.forwarding.Frames.hex;
import static dev.switchback.forwarding.Frames.ipv4;
import static dev.switchback.forwarding.Frames.ipv6;
import static dev.switchback.forwarding.Frames.join;
import static dev.switchback.forwarding.Frames.label;
import static dev.switchback.forwarding.Frames.udp;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;

import dev.switchback.forwarding.Frames.Label;
import dev.switchback.forwarding.group.Split;
import dev.switchback.forwarding.hash.FlowHash;
import dev.switchback.forwarding.packet.DropReason;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.zip.CRC32;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** RFC 7325 section 2.4.5, RFC 6790 and RFC 4385. The key is observed through the JDK's CRC-32. */
class HashingTest {
    private static final String KEY4 = "C6120001 CB007109 00000011";
    private static final String PORTS = "03E807D0";
    private static final String ADDRESSES6 = "20010DB8000A00000000000000000001 20010DB8000B00000000000000000009";

    @AutoClose
    private final Rig rig = new Rig(config -> config.hash(FlowHash.named("crc32")));

    private static void assertKey(Rig router, byte[] frame, String key) {
        CRC32 crc = new CRC32();
        crc.update(hex(key));
        assertThat(router.hash(frame)).isEqualTo((int) crc.getValue());
    }

    private static byte[] flow(int number) {
        return frame(
                ipv4(bytes(0x0A000000 + number, 4), address(TARGET4), 64, 17, new byte[0], udp(1, 2, 0)),
                label(100, 64));
    }

    @Test
    void hashesLabelValuesButNeverClassTtlDscpOrEcn() {
        byte[] marked = amend(ipv4(3), 0, 0x45BB);

        assertKey(rig, frame(ipv4(64)), KEY4 + PORTS);
        assertKey(rig, frame(marked, new Label(100, 7, 3), new Label(200, 1, 9)), "00000064 000000C8" + KEY4 + PORTS);
        assertKey(
                rig,
                frame(Frames.with16(Frames.with16(ipv6(9), 0, 0x6FF1), 2, 0x2345)),
                ADDRESSES6 + "01234511" + PORTS);
    }

    @Test
    void skipsReservedLabelsAndTheLabelAfter15() {
        byte[] frame =
                frame(ipv4(64), label(0, 9), label(100, 9), label(15, 9), label(555, 9), label(13, 9), label(200, 9));

        assertKey(rig, frame, "00000064 000000C8" + KEY4 + PORTS);
        assertKey(rig, frame(ipv4(64), label(15, 9), label(7, 9), label(200, 9)), "000000C8" + KEY4 + PORTS);
    }

    @Test
    void stopsAtTheEntropyLabel() {
        assertKey(
                rig,
                frame(ipv4(64), label(100, 9), label(7, 9), label(0xABCDE, 0), label(200, 9)),
                "00000064 000ABCDE");
    }

    @Test
    void findsPortsPastOptionsAndExtensionHeaders() {
        byte[] udp = udp(1000, 2000, 0);
        byte[] extensions =
                join(hex("3C00000000000000 3301000000000000 0000000000000000 110100000000000000000000"), udp);

        assertKey(rig, frame(ipv4(address(SOURCE4), address(TARGET4), 64, 17, hex("01010100"), udp)), KEY4 + PORTS);
        assertKey(
                rig,
                frame(ipv6(address(SOURCE6), address(TARGET6), 64, 0, extensions)),
                ADDRESSES6 + "00000011" + PORTS);
    }

    @Test
    void ignoresPortsOnEveryFragment() {
        for (int field : new int[] {0x2000, 0x2001, 0x0001}) {
            assertKey(rig, frame(amend(ipv4(64), 6, field)), KEY4 + "00000000");
        }
        for (String header : List.of("1100000100000007", "110005A800000007")) {
            byte[] packet = ipv6(address(SOURCE6), address(TARGET6), 64, 44, join(hex(header), udp(1, 2, 0)));
            assertKey(rig, frame(packet), ADDRESSES6 + "00000011 00000000");
        }
    }

    @Test
    void payloadPortsAndDepthHaveSwitches() {
        byte[] frame = frame(ipv4(64), label(100, 9), label(200, 9));
        try (Rig noPorts =
                        new Rig(config -> config.hash(FlowHash.named("crc32")).hashPorts(false));
                Rig noPayload =
                        new Rig(config -> config.hash(FlowHash.named("crc32")).hashPayload(false));
                Rig shallow =
                        new Rig(config -> config.hash(FlowHash.named("crc32")).hashDepth(1))) {
            assertKey(noPorts, frame, "00000064 000000C8" + KEY4 + "00000000");
            assertKey(noPayload, frame, "00000064 000000C8");
            assertKey(shallow, frame, "00000064");
        }
        assertKey(rig, frame(join(hex("00000000"), ipv4(64)), label(100, 9)), "00000064");
    }

    @Test
    void aPseudowireThatLooksLikeIpTakesOnePathWithPayloadHashingOff() {
        try (Rig router = new Rig(config -> config.hashPayload(false))) {
            router.tables.setLabel(100, router.group(1, Split.of(1, 1, 1, 1)));

            int[] ports = router.ports(
                    200,
                    n -> frame(
                            join(bytes(n % 2 == 0 ? 0x45 : 0x60, 1), Frames.from(flow(n), 19), new byte[40]),
                            label(100, 9),
                            label(500, 9)));
            assertThat(IntStream.of(ports).distinct()).hasSize(1).doesNotContain(-1);
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"fast", "crc16", "crc32"})
    void twoTiersOfSplitsAreIndependentInTwoRoutersOrInOne(String hash) {
        int flows = 100_000;
        try (Rig first = new Rig(config -> config.hash(FlowHash.named(hash)).seed(1));
                Rig second = new Rig(config -> config.hash(FlowHash.named(hash)).seed(2))) {
            first.tables.setLabel(100, first.group(1, Split.of(1, 1)));
            second.tables.setLabel(100, second.group(1, Split.of(1, 1)));
            int[] inTwo = new int[flows];
            Arrays.setAll(inTwo, n -> 2 * first.port(flow(n)) + second.port(flow(n)));
            assertQuarters(inTwo);

            List<Leg> legs = first.legs(4);
            first.tables.setLabel(100, new Group(1, List.of(Leg.swap(101), Leg.swap(102)), Split.of(1, 1)));
            first.tables.setLabel(101, new Group(2, legs.subList(0, 2), Split.of(1, 1)));
            first.tables.setLabel(102, new Group(3, legs.subList(2, 4), Split.of(1, 1)));
            assertQuarters(first.ports(flows, HashingTest::flow));
        }
    }

    @Test
    void varyingOnlyTheSourceAddressSpreadsEvenly() {
        try (Rig router = new Rig()) {
            router.tables.setLabel(100, router.group(1, Split.of(1, 1, 1, 1)));

            assertQuarters(router.ports(40_000, HashingTest::flow));
            assertQuarters(router.ports(40_000, n -> flow(n << 16)));
        }
    }

    private static void assertQuarters(int[] paths) {
        for (int path = 0; path < 4; path++) {
            int wanted = path;
            assertThat(IntStream.of(paths).filter(p -> p == wanted).count() / (double) paths.length)
                    .isCloseTo(0.25, within(0.01));
        }
    }

    @Test
    void crc16IsTheArcVariant() {
        // The catalogued check value is for "123456789"; with an initial value of 0, leading zero bytes change nothing.
        assertThat(FlowHash.named("crc16").hash(7, new int[] {0x31, 0x32333435, 0x36373839}, 3))
                .isEqualTo(0xBB3D);
    }

    @Test
    void anUnknownNameListsTheKnownOnes() {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> FlowHash.named("md5"))
                .withMessageContaining("crc16, crc32, fast");
    }

    @Test
    void aHashThatThrowsCostsOnlyItsPacket() {
        FlowHash broken = new FlowHash() {
            @Override
            public String name() {
                return "broken";
            }

            @Override
            public int hash(int seed, int[] key, int words) {
                return key[-1];
            }
        };
        try (Rig router = new Rig(config -> config.hash(broken))) {
            router.routeTargets(router.group(1, Split.of(1, 1)));

            assertThat(router.outcome(frame(ipv4(64)))).isEqualTo(DropReason.HASH_FAILED);
        }
    }
}
