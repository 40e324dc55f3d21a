package dev.switchback.control.config;

import dev.switchback.control.internal.subnet.Subnet;
import dev.switchback.control.internal.text.Spelling;
import dev.switchback.control.plan.InputException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.UnknownHostException;
import java.util.Arrays;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A port that carries MPLS in UDP (RFC 7510) and has no interface of its own. Immutable.
 *
 * @param name the port's name
 * @param listen the local address and UDP port
 * @param peer where its frames go, which is also the only sender that it accepts
 */
public record UdpPort(String name, InetSocketAddress listen, InetSocketAddress peer) {
    private static final int WELL_KNOWN = 6635;
    private static final Pattern ENDPOINT =
            Pattern.compile("(\\d+)|(?:([\\d.]+)|\\[([\\p{XDigit}:.]+)])(?::(\\d+))?|([\\p{XDigit}:.]+)");

    /**
     * Makes a port from two endpoints. Each is written as {@code ADDRESS:PORT}, {@code [IPV6]:PORT}, an address alone
     * (for UDP port 6635) or a UDP port alone (for loopback). Host names are not looked up.
     *
     * @param name the port's name
     * @param listen the local endpoint
     * @param peer the remote endpoint
     * @throws InputException if an endpoint is malformed, the two are equal, or the peer cannot reach the local one
     */
    public static UdpPort of(String name, String listen, String peer) {
        InetSocketAddress far = endpoint(peer, false);
        InetSocketAddress near = endpoint(listen, far.getAddress().getAddress().length > 4);
        if (near.getAddress().isLoopbackAddress() && !far.getAddress().isLoopbackAddress()) {
            throw new InputException(
                    "UDP port " + name + " listens on loopback, which its peer cannot reach",
                    "Give the address to listen on, as in 192.0.2.1:6635");
        }
        if (near.equals(far)) {
            throw new InputException("UDP port " + name + " is its own peer", "Give its two ends different ports");
        }
        return new UdpPort(name, near, far);
    }

    private static InetSocketAddress endpoint(String text, boolean ipv6) {
        Matcher parts = ENDPOINT.matcher(text);
        if (!parts.matches()) {
            throw new InputException(
                    Spelling.quote(text) + " is not a UDP endpoint",
                    "Write it as in 7001, 192.0.2.2:6635 or [2001:db8::2]:6635");
        }
        String address = first(ipv6 ? "::1" : "127.0.0.1", parts.group(2), parts.group(3), parts.group(5));
        String port = first(Integer.toString(WELL_KNOWN), parts.group(1), parts.group(4));
        try {
            return new InetSocketAddress(
                    InetAddress.getByAddress(Subnet.parse(address).bytes()),
                    (int) StatementWords.number(port, "a UDP port", 1, 65_535));
        } catch (UnknownHostException e) {
            throw new IllegalStateException(e);
        }
    }

    private static String first(String otherwise, @Nullable String... groups) {
        return Arrays.stream(groups).filter(Objects::nonNull).findFirst().orElse(otherwise);
    }
}
