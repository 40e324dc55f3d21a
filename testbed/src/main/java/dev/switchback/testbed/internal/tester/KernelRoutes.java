package dev.switchback.testbed.internal.tester;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.Inet4Address;
import java.net.NetworkInterface;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.Optional;
import java.util.stream.Stream;

/** What Linux knows of an interface's IPv4 address and routes, in the calling thread's namespace. */
public final class KernelRoutes {
    private static final Path ROUTES = Path.of("/proc/thread-self/net/route");
    private static final int DESTINATION = 1;
    private static final int GATEWAY = 2;
    private static final int MASK = 7;

    private KernelRoutes() {}

    public static Optional<Integer> address(String device) {
        try {
            return Stream.ofNullable(NetworkInterface.getByName(device))
                    .flatMap(NetworkInterface::inetAddresses)
                    .filter(Inet4Address.class::isInstance)
                    .map(address -> ByteBuffer.wrap(address.getAddress()).getInt())
                    .findFirst();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** The gateway of the longest route to a target on that interface, if it has one. */
    public static Optional<Integer> gateway(String device, int target) {
        try (Stream<String> lines = Files.exists(ROUTES) ? Files.lines(ROUTES) : Stream.empty()) {
            return lines.map(line -> line.split("\\s+"))
                    .filter(route ->
                            route[0].equals(device) && (target & address(route, MASK)) == address(route, DESTINATION))
                    .max(Comparator.comparingInt(route -> Integer.bitCount(address(route, MASK))))
                    .map(route -> address(route, GATEWAY))
                    .filter(gateway -> gateway != 0);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static int address(String[] route, int column) {
        int printed = Integer.parseUnsignedInt(route[column], 16);
        return ByteOrder.nativeOrder() == ByteOrder.LITTLE_ENDIAN ? Integer.reverseBytes(printed) : printed;
    }
}
