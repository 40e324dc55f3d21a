package dev.switchback.forwarding;

import static dev.switchback.forwarding.Frames.SOURCE4;
import static dev.switchback.forwarding.Frames.TARGET4;
import static dev.switchback.forwarding.Frames.frame;
import static dev.switchback.forwarding.Frames.ipv4;
import static dev.switchback.forwarding.Frames.label;
import static dev.switchback.forwarding.Frames.udp;
import static org.assertj.core.api.Assertions.assertThat;

import dev.switchback.forwarding.group.BucketFill;
import dev.switchback.forwarding.group.BucketFill.OnFailure;
import dev.switchback.forwarding.group.BucketFill.Order;
import dev.switchback.forwarding.group.Split;
import dev.switchback.forwarding.hash.Crc;
import dev.switchback.forwarding.hash.FieldCrcHash;
import dev.switchback.forwarding.hash.FieldCrcHash.Select;
import dev.switchback.forwarding.hash.FrameHash;
import dev.switchback.forwarding.packet.DropReason;
import dev.switchback.testing.Needs;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.zip.CRC32;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;

/** A device's own hash, bucket and fill, against catalogued values and keys that are packed by hand. */
class DeviceHashTest {
    private static final Crc ZLIB = new Crc(32, 0x04C11DB7L, 0xFFFFFFFFL, true, 0xFFFFFFFFL);
    private static final Crc CCITT = new Crc(16, 0x1021, 0xFFFF, false, 0);
    private static final List<String> FIVE_TUPLE = List.of("ip.src", "ip.dst", "ip.proto", "l4.src", "l4.dst");

    /** Three fields that spell the digits 1 to 9, so that the tables that packets use are checked too. */
    private static final byte[] DIGITS =
            frame(ipv4(Frames.hex("31323334"), Frames.hex("35363738"), 64, 0x39, new byte[0], new byte[26]));

    private static Rig rig(List<String> fields, Crc crc, Select select) {
        return new Rig(config -> config.seed(99).frameHash(new FieldCrcHash(fields, crc, select)));
    }

    private static int zlib(String keyInHex) {
        CRC32 crc = new CRC32();
        crc.update(Frames.hex(keyInHex));
        return (int) crc.getValue();
    }

    /** The parameters and check values are those of Greg Cook's catalogue of parametrised CRC algorithms. */
    @ParameterizedTest(name = "{0}")
    @CsvSource({
        "CRC-3/GSM, 3, 0x3, 0, false, 0x7, 0x4",
        "CRC-5/USB, 5, 0x05, 0x1f, true, 0x1f, 0x19",
        "CRC-8/SMBUS, 8, 0x07, 0, false, 0, 0xf4",
        "CRC-10/ATM, 10, 0x233, 0, false, 0, 0x199",
        "CRC-16/ARC, 16, 0x8005, 0, true, 0, 0xbb3d",
        "CRC-16/IBM-3740, 16, 0x1021, 0xffff, false, 0, 0x29b1",
        "CRC-16/XMODEM, 16, 0x1021, 0, false, 0, 0x31c3",
        "CRC-16/IBM-SDLC, 16, 0x1021, 0xffff, true, 0xffff, 0x906e",
        "CRC-16/RIELLO, 16, 0x1021, 0xb2aa, true, 0, 0x63d0",
        "CRC-24/OPENPGP, 24, 0x864cfb, 0xb704ce, false, 0, 0x21cf02",
        "CRC-32/ISO-HDLC, 32, 0x04c11db7, 0xffffffff, true, 0xffffffff, 0xcbf43926",
        "CRC-32/BZIP2, 32, 0x04c11db7, 0xffffffff, false, 0xffffffff, 0xfc891918",
        "CRC-32/ISCSI, 32, 0x1edc6f41, 0xffffffff, true, 0xffffffff, 0xe3069283"
    })
    void standardCrcsGiveTheirCheckValues(
            String name, int width, long poly, long init, boolean reflect, long xorOut, long check) {
        Crc crc = new Crc(width, poly, init, reflect, xorOut);
        try (Rig rig = rig(List.of("ip.src", "ip.dst", "ip.proto"), crc, Select.MODULO)) {
            assertThat(crc.of("123456789".getBytes(StandardCharsets.US_ASCII))).isEqualTo(check);
            assertThat(rig.hash(DIGITS)).isEqualTo((int) check);
        }
    }

    /** The packets are those that the manual names, on port 5. */
    private static byte[] packet(String name) {
        byte[] ipv6 = Frames.ipv6(64);
        System.arraycopy(Frames.hex("60012345"), 0, ipv6, 0, 4);
        return switch (name) {
            case "IPv4" -> frame(ipv4(64));
            case "Fragment" -> frame(Frames.amend(ipv4(64), 6, 0x2000));
            case "IPv6" -> frame(ipv6);
            case "Labelled" -> Frames.tagged(frame(ipv4(64), label(100, 64), label(7, 64)), "8100a123");
            default -> frame(new byte[40], label(100, 64));
        };
    }

    static Stream<List<String>> vectors() throws IOException {
        String page = Files.readString(Needs.checkout().resolve("docs/device-hash.md"));
        return page.substring(page.indexOf("| Packet | Fields |"))
                .lines()
                .skip(2)
                .takeWhile(line -> line.startsWith("|"))
                .map(line -> List.of(line.substring(2).replace("`", "").split(" \\| ?")));
    }

    @ParameterizedTest
    @MethodSource("vectors")
    void theManualsVectorsHold(List<String> row) {
        List<String> fields = List.of(row.get(1).split(", "));
        assertThat(zlib(row.get(2))).isEqualTo(Integer.parseUnsignedInt(row.get(4), 16));
        for (Crc crc : List.of(CCITT, ZLIB)) {
            try (Rig rig = rig(fields, crc, Select.MODULO)) {
                rig.burst.explain(true);
                rig.burst.add(5, packet(row.get(0)));
                rig.router.worker(0).forward(rig.burst, 0);

                assertThat(rig.burst.explanation(0).hash())
                        .hasValue(Integer.parseUnsignedInt(row.get(crc == CCITT ? 3 : 4), 16));
            }
        }
    }

    @ParameterizedTest
    @EnumSource
    void flowsTakeTheDevicesLegsWithoutThePerPacketPath(Select select) {
        try (Rig rig = rig(FIVE_TUPLE, ZLIB, select)) {
            Split split = Split.builder(1, 1, 1).buckets(64).build();
            rig.routeTargets(new Group(7, rig.legs(3), split, new BucketFill(Order.ROUND_ROBIN, OnFailure.RESILIENT)));
            int[] buckets = IntStream.range(0, 500)
                    .map(flow -> zlib("c6120001cb00710911" + HexFormat.of().toHexDigits((short) flow) + "0050"))
                    .map(crc -> select == Select.MODULO ? crc & 63 : crc >>> 26)
                    .toArray();
            IntFunction<byte[]> frames = flow -> frame(ipv4(SOURCE4, TARGET4, 64, udp(flow, 80, 0)));

            assertThat(rig.ports(500, frames))
                    .isEqualTo(IntStream.of(buckets).map(i -> i % 3).toArray());
            rig.down(1);
            assertThat(rig.ports(500, frames))
                    .isEqualTo(IntStream.of(buckets)
                            .map(i -> i % 3 == 1 ? i % 2 * 2 : i % 3)
                            .toArray());
            assertThat(rig.router.counters().perPacket()).isZero();
        }
    }

    @ParameterizedTest
    @CsvSource({
        "1 1 1, ROUND_ROBIN, REFILL, -1, 01201201",
        "1 1 1, ROUND_ROBIN, REFILL, 0, 12121212",
        "1 1 1, ROUND_ROBIN, RESILIENT, 0, 11221211",
        "1 1 1, BLOCKS, REFILL, -1, 00011122",
        "1 1 1, BLOCKS, REFILL, 1, 00002222",
        "1 1 1, BLOCKS, RESILIENT, 1, 00020222",
        "3 1, ROUND_ROBIN, REFILL, -1, 01000100",
        "0.3 0.1, ROUND_ROBIN, REFILL, -1, 01000100",
        "0.3 0.1, BLOCKS, REFILL, -1, 00000011",
        "1 0 0, ROUND_ROBIN, RESILIENT, 0, 12121212"
    })
    void eightBucketsAreFilledAsByHand(String weights, Order order, OnFailure onFailure, int dead, String expected) {
        Split split = Split.builder(Arrays.stream(weights.split(" "))
                        .mapToDouble(Double::parseDouble)
                        .toArray())
                .buckets(8)
                .build();

        assertThat(new BucketFill(order, onFailure).legsByBucket(split.preference(Split.BASE), leg -> leg != dead))
                .isEqualTo(expected.chars().map(digit -> digit - '0').toArray());
    }

    @Test
    void aBucketOutOfRangeDropsTheFrame() {
        FrameHash faulty = new FrameHash() {
            @Override
            public int hash(Fields frame) {
                return 0;
            }

            @Override
            public int bucket(int hash, int buckets) {
                return buckets;
            }
        };
        try (Rig rig = new Rig(config -> config.frameHash(faulty))) {
            rig.routeTargets(rig.group(1, Split.of(1, 1)));

            assertThat(rig.outcome(frame(ipv4(64)))).isEqualTo(DropReason.HASH_FAILED);
        }
    }
}
