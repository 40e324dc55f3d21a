package dev.switchback.control.config;

import dev.switchback.control.internal.subnet.Subnet;
import dev.switchback.control.internal.text.Spelling;
import dev.switchback.control.plan.InputException;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads the commands {@code ip link}, {@code ip address} and {@code ip neighbour}, and what they print. */
final class LinkLines {
    private static final Pattern HEADING = Pattern.compile("\\d+:");
    private static final Set<String> BRIEF_STATES = Set.of("UP", "DOWN", "UNKNOWN", "LOWERLAYERDOWN", "DORMANT");
    private static final Set<String> NEIGHBOUR_STATES =
            Set.of("REACHABLE", "STALE", "DELAY", "PROBE", "FAILED", "INCOMPLETE", "PERMANENT", "NOARP");
    private static final Set<String> PRINTED_DETAILS =
            Set.of("inet", "inet6", "valid_lft", "altname", "alias", "vlan", "veth", "dummy", "tun", "bond", "bridge");
    private static final Set<String> IDLE_SETTINGS = Set.of(
            "txqueuelen",
            "txqlen",
            "qlen",
            "promisc",
            "arp",
            "multicast",
            "allmulticast",
            "alias",
            "group",
            "broadcast",
            "brd",
            "addrgenmode",
            "netns",
            "numtxqueues",
            "numrxqueues",
            "index",
            "dynamic",
            "reorder_hdr",
            "loose_binding");
    private static final Set<String> IDLE_ADDRESS_OPTIONS =
            Set.of("broadcast", "brd", "scope", "label", "valid_lft", "preferred_lft", "metric", "proto");
    private static final Set<String> IDLE_FLAGS =
            Set.of("nodad", "home", "mngtmpaddr", "optimistic", "router", "extern_learn", "managed", "offload", "use");

    private final LinuxDevices links;
    private final ConfigWarnings warnings;
    private @Nullable LinuxDevice printed;

    LinkLines(LinuxDevices links, ConfigWarnings warnings) {
        this.links = links;
        this.warnings = warnings;
    }

    /** {@code ip link add} and {@code ip link set}. */
    void link(StatementWords words) {
        LinuxDevice parent = words.skip("link") ? links.declare(words.take("a device"), words.line()) : null;
        LinuxDevice link = links.declare(deviceName(words), words.line());
        while (words.more()) {
            String word = words.take("a setting");
            switch (word) {
                case "up", "down" -> link.down = word.equals("down");
                case "address", "addr" -> link.mac = words.takeMac();
                case "mtu" -> link.mtu = mtu(link, words);
                case "link" -> parent = links.declare(words.take("a device"), words.line());
                case "type" -> type(link, parent, words);
                default -> skipSetting(word, words);
            }
        }
    }

    void address(StatementWords words, boolean add) {
        Subnet address = null;
        Subnet peer = null;
        LinuxDevice link = null;
        boolean route = true;
        while (words.more()) {
            String word = words.take("an address");
            if (word.equals("dev")) {
                link = links.known(words.take("a device"), words.line());
            } else if (word.equals("peer") || word.equals("remote")) {
                peer = Subnet.parse(words.take("the peer's address"));
            } else if (word.equals("noprefixroute")) {
                route = false;
            } else if (IDLE_ADDRESS_OPTIONS.contains(word)) {
                words.take("its value");
            } else if (!IDLE_FLAGS.contains(word) && !word.equals("local")) {
                address = onlyAddress(address, word);
            }
        }
        if (address == null || link == null) {
            throw new InputException("an address or its device is missing", "Write ip addr add 192.0.2.1/24 dev eth0");
        }
        Subnet connected = (peer == null ? address : peer).network();
        if (add) {
            addAddress(link, address, route ? connected : null);
        } else {
            link.addresses.remove(address);
            link.connected.remove(connected);
        }
    }

    void neighbour(StatementWords words, boolean add) {
        Subnet address = null;
        LinuxDevice link = null;
        String mac = null;
        while (words.more()) {
            String word = words.take("an address");
            switch (word) {
                case "dev" -> link = links.known(words.take("a device"), words.line());
                case "lladdr", "ll" -> mac = words.takeMac();
                case "nud", "proto", "protocol", "used", "probes", "ref" -> words.take("its value");
                default -> {
                    if (!NEIGHBOUR_STATES.contains(word) && !IDLE_FLAGS.contains(word) && !word.equals("to")) {
                        address = onlyAddress(address, word).requireHost();
                    }
                }
            }
        }
        if (address == null) {
            throw new InputException(
                    "the neighbour has no address", "Write ip neigh add 192.0.2.2 lladdr 02:00:00:00:00:21 dev eth0");
        }
        link = link == null ? links.reaching(address) : link;
        if (!add) {
            link.neighbours.remove(address);
        } else if (mac != null) {
            link.neighbours.put(address, mac);
        }
    }

    static boolean isPrintedNeighbour(StatementWords words) {
        return words.rest().stream().anyMatch(word -> word.equals("lladdr") || NEIGHBOUR_STATES.contains(word));
    }

    /** Reads a line that {@code ip link} or {@code ip address} printed, if it is one. */
    boolean printed(StatementWords words) {
        boolean brief = BRIEF_STATES.contains(words.peek(1));
        if (brief
                || (words.peek().endsWith(":") && HEADING.matcher(words.peek()).matches())) {
            if (!brief) {
                words.take("an index");
            }
            String[] names = words.take("a device").replaceFirst(":$", "").split("@", 2);
            printed = links.declare(names[0], words.line());
            printed.printedParent = names.length > 1 ? names[1] : null;
        } else if (!words.peek().startsWith("link/") && !PRINTED_DETAILS.contains(words.peek())) {
            return false;
        }
        if (printed == null) {
            throw new InputException("this line belongs under a device", "Paste all that ip address printed");
        }
        while (words.more()) {
            if (brief) {
                briefDetail(printed, words);
            } else {
                detail(printed, words);
            }
        }
        return true;
    }

    /** The device may be named anywhere after {@code dev}, or bare before or after its state. */
    private static String deviceName(StatementWords words) {
        int dev = words.rest().indexOf("dev");
        if (dev >= 0) {
            words.takeAt(dev, "dev");
            return words.takeAt(dev, "a device");
        }
        words.skip("name");
        return words.takeAt(words.peek().equals("up") || words.peek().equals("down") ? 1 : 0, "a device");
    }

    private void briefDetail(LinuxDevice link, StatementWords words) {
        if (StatementWords.isMac(words.peek())) {
            link.mac = words.takeMac();
            return;
        }
        String word = words.take("a detail");
        link.down |= word.endsWith("DOWN");
        if (Subnet.resembles(word) && word.contains("/")) {
            addAddress(link, Subnet.parse(word), Subnet.parse(word).network());
        }
    }

    private void detail(LinuxDevice link, StatementWords words) {
        String word = words.take("a detail");
        switch (word) {
            case "mtu" -> link.mtu = mtu(link, words);
            case "link/ether" -> link.mac = words.takeMac();
            case "state" -> link.down = words.take("a state").endsWith("DOWN");
            case "inet", "inet6" -> {
                Subnet address = Subnet.parse(words.take("an address"));
                Subnet far = words.skip("peer") ? Subnet.parse(words.take("an address")) : address;
                addAddress(link, address, far.network());
            }
            case "vlan" -> {
                String parent = link.printedParent;
                if (parent != null && link.parent == null && words.peek().equals("protocol")) {
                    vlan(link, links.declare(parent, words.line()), words);
                }
            }
            default -> {}
        }
    }

    private static void addAddress(LinuxDevice link, Subnet address, @Nullable Subnet connected) {
        link.addresses.add(address);
        if (connected != null && !connected.equals(address.host())) {
            link.connected.add(connected);
        }
    }

    private void type(LinuxDevice link, @Nullable LinuxDevice parent, StatementWords words) {
        String type = words.take("a type");
        if (type.equals("vlan") && parent != null) {
            vlan(link, parent, words);
        } else if (type.equals("veth") || type.equals("dummy")) {
            // The far end of a veth belongs to another machine.
            while (words.more()) {
                words.take("the peer");
            }
        } else {
            throw new InputException(
                    "a device of type " + Spelling.quote(type) + " cannot be made here",
                    "Use Ethernet devices, and VLANs as in ip link add link eth0 name eth0.100 type vlan id 100");
        }
    }

    private void vlan(LinuxDevice link, LinuxDevice parent, StatementWords words) {
        String protocol = words.skip("protocol") || words.skip("proto") ? words.take("a protocol") : "";
        if (!words.skip("id")) {
            throw new InputException("the VLAN has no id", "Write type vlan id 100");
        }
        link.makeVlan(parent, words.takeNumber("a VLAN id", 1, 4094));
        protocol = words.skip("protocol") || words.skip("proto") ? words.take("a protocol") : protocol;
        link.serviceTag = protocol.equalsIgnoreCase("802.1ad");
        if (link.serviceTag && parent.parent != null) {
            warnings.add(words.line(), "an inner tag is sent as 802.1Q");
        }
    }

    private static int mtu(LinuxDevice link, StatementWords words) {
        return words.takeNumber("an MTU", 68, link.isLoopback() ? Integer.MAX_VALUE : 65_535);
    }

    private static void skipSetting(String word, StatementWords words) {
        if (!IDLE_SETTINGS.contains(word)) {
            throw StatementWords.unknown(word, "ip link", List.of("up", "down", "address", "mtu", "type", "link"));
        }
        words.take("its value");
    }

    private static Subnet onlyAddress(@Nullable Subnet earlier, String word) {
        if (earlier != null) {
            throw StatementWords.unknown(word, "this line", List.of("dev", "lladdr", "nud", "peer", "scope"));
        }
        return Subnet.parse(word);
    }
}
