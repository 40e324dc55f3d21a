package dev.switchback.control.config;

import dev.switchback.control.internal.subnet.Subnet;
import dev.switchback.control.internal.text.Spelling;
import dev.switchback.control.internal.text.Units;
import dev.switchback.control.plan.InputException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Reads the two kinds of line that iproute2 does not have.
 *
 * <pre>
 *   bfd peer ADDRESS [dev NAME] [name SIGNAL] [interval T | tx T | rx T] [multiplier N] [hold-off T]
 *       [wait-to-restore T] [auth keyed-sha1 | meticulous-keyed-sha1] [key-id N] [key TEXT | key-file FILE]
 *   udp NAME [listen ENDPOINT] peer ENDPOINT
 * </pre>
 */
final class ExtensionLines {
    private static final List<String> BFD_KEYWORDS = List.of(
            "dev",
            "name",
            "interval",
            "tx",
            "rx",
            "multiplier",
            "hold-off",
            "wait-to-restore",
            "auth",
            "key-id",
            "key",
            "key-file");
    private static final long SHORTEST_INTERVAL_NS = 1_000_000;
    private static final long MAX_TIME_NS = 3_600_000_000_000L;

    record Session(LinuxDevice link, Subnet peer, BfdPeer settings, long holdOffNs, long waitToRestoreNs, int line) {}

    final List<Session> sessions = new ArrayList<>();
    final Map<String, UdpPort> udpPorts = new LinkedHashMap<>();
    private final Path file;
    private final LinuxDevices links;

    ExtensionLines(Path file, LinuxDevices links) {
        this.file = file;
        this.links = links;
    }

    void bfd(StatementWords words) {
        words.skip("peer");
        Subnet peer = Subnet.parse(words.take("the peer's address")).requireHost();
        Map<String, String> given = pairs(words, "a bfd line", BFD_KEYWORDS);
        LinuxDevice link =
                given.containsKey("dev") ? links.mentioned(given.get("dev"), words.line()) : links.reaching(peer);
        if (link.isLoopback() || link.isVrf()) {
            throw new InputException("a BFD peer cannot be on " + link.name, "Name the port that reaches it");
        }
        String both = given.get("interval");
        BfdPeer settings = new BfdPeer(
                given.getOrDefault("name", "bfd-" + link.name + "-" + peer.address()),
                intervalNs(given.getOrDefault("tx", both)),
                intervalNs(given.getOrDefault("rx", both)),
                given.containsKey("multiplier")
                        ? (int) StatementWords.number(given.get("multiplier"), "a multiplier", 1, 255)
                        : 0,
                key(given));
        sessions.add(new Session(
                link,
                peer,
                settings,
                timeNs(given.getOrDefault("hold-off", "0"), 0),
                timeNs(given.getOrDefault("wait-to-restore", "0"), 0),
                words.line()));
    }

    void udp(StatementWords words) {
        words.skip("dev");
        String name = links.known(words.take("the port's name"), words.line()).name;
        Map<String, String> given = pairs(words, "a udp line", List.of("listen", "peer"));
        String peer = given.get("peer");
        if (peer == null) {
            throw new InputException("the UDP port has no peer", "Write udp " + name + " listen 7001 peer 7002");
        }
        udpPorts.put(name, UdpPort.of(name, given.getOrDefault("listen", "6635"), peer));
    }

    private BfdPeer.@Nullable Key key(Map<String, String> given) {
        String secret = given.get("key");
        String secretFile = given.get("key-file");
        if (secret == null && secretFile == null && !given.containsKey("auth") && !given.containsKey("key-id")) {
            return null;
        }
        String kind = given.getOrDefault("auth", "meticulous-keyed-sha1");
        if (!kind.equals("keyed-sha1") && !kind.equals("meticulous-keyed-sha1")) {
            throw new InputException(
                    "auth " + Spelling.quote(kind) + " is not offered", "Use keyed-sha1 or meticulous-keyed-sha1");
        }
        int id = (int) StatementWords.number(given.getOrDefault("key-id", "1"), "a key's id", 0, 255);
        boolean meticulous = kind.startsWith("meticulous");
        if (secretFile != null && secretFile.indexOf(0) < 0) {
            return BfdPeer.Key.read(id, file.resolveSibling(secretFile), meticulous);
        }
        if (secret == null) {
            throw new InputException("the BFD peer has no key", "Add key TEXT or key-file FILE");
        }
        return new BfdPeer.Key(id, secret, meticulous);
    }

    private static long intervalNs(@Nullable String text) {
        return text == null ? 0 : timeNs(text, SHORTEST_INTERVAL_NS);
    }

    private static long timeNs(String text, long leastNs) {
        long ns = Units.timeNs(text);
        if (ns < leastNs || ns > MAX_TIME_NS) {
            throw new InputException(
                    Spelling.quote(text) + " is out of range", "Give " + leastNs / 1_000_000 + "ms to 1h");
        }
        return ns;
    }

    private static Map<String, String> pairs(StatementWords words, String where, List<String> keywords) {
        Map<String, String> given = new HashMap<>();
        while (words.more()) {
            String keyword = words.take("a keyword");
            if (!keywords.contains(keyword)) {
                throw StatementWords.unknown(keyword, where, keywords);
            }
            given.put(keyword, words.take("its value"));
        }
        return given;
    }
}
