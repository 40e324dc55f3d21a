package dev.switchback.forwarding;

import dev.switchback.forwarding.Frames.Label;
import dev.switchback.forwarding.packet.IpAddress;
import java.util.Arrays;
import java.util.Random;
import java.util.stream.Stream;

/** Frames that mostly match the tables of {@link Twins}, some of them damaged. */
final class RandomFrames {
    private RandomFrames() {}

    /** Addresses differ in few bits, so that random prefixes nest and match. */
    static IpAddress address(Random random, boolean ipv6) {
        return ipv6
                ? IpAddress.ipv6(
                        0x2001_0DB8_0000_0000L | random.nextLong() & 0x0000_0001_0080_0001L,
                        random.nextLong() & 0x0100_0000_0000_0003L)
                : IpAddress.ipv4(0x0A00_0000 | random.nextInt() & 0x0080_8103);
    }

    static byte[] next(Random random) {
        Label[] stack = Stream.generate(() -> label(random))
                .limit(Math.max(0, random.nextInt(-2, 5)))
                .toArray(Label[]::new);
        if (stack.length > 2 && random.nextInt(4) == 0) {
            stack[1 + random.nextInt(stack.length - 2)] = new Label(7, 0, ttl(random));
        }
        byte[] frame = Frames.frame(packet(random), stack);
        frame = switch (random.nextInt(16)) {
            case 0 -> Frames.tagged(frame, "81000005");
            case 1 -> Frames.tagged(frame, "88A80005 81000006");
            case 2 -> Arrays.copyOf(frame, frame.length + random.nextInt(30));
            default -> frame;
        };
        if (random.nextInt(30) == 0) {
            frame[0] |= 1;
        }
        if (random.nextInt(8) == 0) {
            frame[12 + random.nextInt(30)] ^= (byte) (1 << random.nextInt(8));
        }
        return random.nextInt(12) == 0 ? Arrays.copyOf(frame, random.nextInt(frame.length)) : frame;
    }

    private static Label label(Random random) {
        int value = random.nextInt(8) > 0
                ? 16 + random.nextInt(Twins.LABELS + 1)
                : new int[] {0, 0, 1, 2, 3, 7, 7, 15}[random.nextInt(8)];
        return new Label(value, random.nextInt(4), ttl(random));
    }

    private static int ttl(Random random) {
        return random.nextInt(random.nextInt(6) == 0 ? 3 : 256);
    }

    private static byte[] packet(Random random) {
        boolean ipv6 = random.nextInt(3) == 0;
        byte[] source = address(random, ipv6).toBytes();
        if (random.nextInt(20) == 0) {
            source[0] = (byte) new int[] {0, 127, 169, 224, 254, 255}[random.nextInt(6)];
            source[1] = (byte) new int[] {0, 128, 254}[random.nextInt(3)];
        }
        byte[] destination = address(random, ipv6).toBytes();
        byte[] udp = Frames.udp(random.nextInt(), random.nextInt(), random.nextInt(random.nextBoolean() ? 20 : 200));
        int protocol = new int[] {17, 17, 6, 1, 0, 44}[random.nextInt(6)];
        if (ipv6) {
            byte[] payload = protocol == 0 ? Frames.join(Frames.hex("1100000000000000"), udp) : udp;
            return Frames.with16(
                    Frames.ipv6(source, destination, ttl(random), protocol, payload),
                    0,
                    0x6000 | random.nextInt(0x800));
        }
        byte[] options = new byte[random.nextInt(8) == 0 ? 8 : 0];
        byte[] packet = Frames.ipv4(source, destination, ttl(random), protocol, options, udp);
        packet = Frames.amend(packet, 0, Frames.u16(packet, 0) | random.nextInt(128));
        return Frames.amend(packet, 6, new int[] {0, 0, 0x4000, 0x4000, 0x2000, 9}[random.nextInt(6)]);
    }
}
