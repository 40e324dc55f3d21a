package dev.switchback.testbed.replay;

import dev.switchback.router.internal.capture.CapturedFrame;
import dev.switchback.router.internal.capture.Captures;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;

/**
 * A router that shares no code with ours, into which tests plant faults. It pushes label 100, 200 or 300 toward eth1,
 * eth2 or eth3. Input i comes at i ms and belongs to flow i modulo 30, whose leg is its number modulo 3, plus 1.
 */
final class PlantedDevice {
    static final int FLOWS = 30;
    static final int INPUTS = 600;
    static final long MS = 1_000_000;
    static final int LABEL_TTL = 17;
    static final int IP = 18;

    private static final long START_NS = 1_700_000_000_000L * MS;
    private static final long LATENCY_NS = 20_000;

    final List<Output> outputs = new ArrayList<>();
    private final boolean numbered;

    /** A frame that it sends. */
    static final class Output {
        int input;
        int port;
        long timeNs;
        byte[] bytes = {};
    }

    /**
     * @param numbered whether the packets of a flow differ
     * @param portOfInput 0 loses the frame
     */
    PlantedDevice(boolean numbered, IntUnaryOperator portOfInput) {
        this.numbered = numbered;
        for (int i = 0; i < INPUTS; i++) {
            int port = portOfInput.applyAsInt(i);
            if (port > 0) {
                ByteBuffer frame = ByteBuffer.allocate(IP + 48)
                        .put(Captures.hex("02000000002%d 02000000001%d 8847".formatted(port, port)))
                        .putInt(100 * port << 12 | (isUrgent(i) ? 5 : 0) << 9 | 1 << 8 | 63);
                add(i, port, frame.put(packet(i, 63)).array());
            }
        }
    }

    static PlantedDevice fair() {
        return new PlantedDevice(true, PlantedDevice::usualPort);
    }

    /** A device that loses eth1's frames from one input, moves them from another, and moves them back from a third. */
    static PlantedDevice failingOver(boolean numbered, int loses, int switches, int reverts) {
        return new PlantedDevice(numbered, i -> {
            if (usualPort(i) != 1 || i >= reverts || i < Math.min(loses, switches)) {
                return usualPort(i);
            }
            return i < switches ? 0 : 2 + i % FLOWS / 3 % 2;
        });
    }

    static int usualPort(int input) {
        return input % 3 + 1;
    }

    static boolean isUrgent(int input) {
        return input % 2 == 1;
    }

    static String configuration() {
        StringBuilder lines = new StringBuilder("ip link set eth0 address 02:00:00:00:00:10 up\n");
        for (int port = 1; port <= 3; port++) {
            lines.append("""
                    ip link set ethN address 02:00:00:00:00:1N up
                    ip addr add 10.0.N.1/24 dev ethN
                    ip neigh add 10.0.N.2 lladdr 02:00:00:00:00:2N dev ethN
                    """.replace("N", Integer.toString(port)));
        }
        return lines + "ip route add 203.0.113.0/24 nexthop encap mpls 100 via 10.0.1.2"
                + " nexthop encap mpls 200 via 10.0.2.2 nexthop encap mpls 300 via 10.0.3.2\n";
    }

    /** Adds a frame that leaves just after an input has come. */
    PlantedDevice add(int input, int port, byte[] bytes) {
        Output output = new Output();
        output.input = input;
        output.port = port;
        output.timeNs = START_NS + input * MS + LATENCY_NS;
        output.bytes = bytes;
        outputs.add(output);
        return this;
    }

    PlantedDevice withLldp(int afterInput, int port) {
        return add(afterInput, port, Captures.hex("0180c200000e 020000000012 88cc" + "02".repeat(46)));
    }

    PlantedDevice without(int input) {
        outputs.removeIf(output -> output.input == input);
        return this;
    }

    PlantedDevice delaying(IntPredicate inputs, long delayNs) {
        outputs.stream().filter(output -> inputs.test(output.input)).forEach(output -> output.timeNs += delayNs);
        return this;
    }

    PlantedDevice flipping(IntPredicate inputs, int offset, int bits) {
        outputs.stream()
                .filter(output -> inputs.test(output.input))
                .forEach(output -> output.bytes[offset] ^= (byte) bits);
        return this;
    }

    Path writeInput(Path file) {
        return Captures.write(
                file,
                IntStream.range(0, INPUTS)
                        .mapToObj(i -> new CapturedFrame(
                                START_NS + i * MS,
                                ByteBuffer.allocate(14 + 48)
                                        .put(Captures.hex("020000000010 020000000020 0800"))
                                        .put(packet(i, 64))
                                        .array()))
                        .toList());
    }

    Path writeOutputs(Path folder) throws IOException {
        Files.createDirectories(folder);
        for (int port : List.of(1, 2, 3)) {
            Captures.write(
                    folder.resolve("eth" + port + ".pcap"),
                    outputs.stream()
                            .filter(output -> output.port == port)
                            .sorted(Comparator.comparingLong(output -> output.timeNs))
                            .map(output -> new CapturedFrame(output.timeNs, output.bytes))
                            .toList());
        }
        return folder;
    }

    private byte[] packet(int input, int ttl) {
        int number = numbered ? input : 0;
        ByteBuffer packet = ByteBuffer.allocate(48)
                .putInt(0x45000030 | (isUrgent(input) ? 0xa0 : 0) << 16)
                .putInt(number << 16)
                .putInt(ttl << 24 | 17 << 16)
                .put(Captures.hex("c0000202 cb007105"))
                .putInt((1024 + input % FLOWS) << 16 | 9)
                .putInt(28 << 16)
                .putInt(number);
        int sum = IntStream.range(0, 10).map(word -> packet.getChar(2 * word)).sum();
        sum = (sum & 0xffff) + (sum >> 16);
        return packet.putShort(10, (short) ~(sum + (sum >> 16))).array();
    }
}
