package dev.switchback.control.config;

import dev.switchback.control.internal.text.Spelling;
import dev.switchback.control.plan.InputException;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Applies {@code ip link add}, {@code set} and {@code delete}. */
final class LinkCommands {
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
            "trailers",
            "mode",
            "state",
            "link-netnsid",
            "link-netns",
            "gso_max_size",
            "gso_max_segs",
            "gro_max_size",
            "gso_ipv4_max_size",
            "gro_ipv4_max_size");
    private static final Set<String> FILTERS = Set.of("xdp", "xdpgeneric", "xdpdrv", "xdpoffload", "vf");

    private final LinuxKernel kernel;
    private final LinuxDevices links;
    private final ConfigWarnings warnings;

    LinkCommands(LinuxKernel kernel, ConfigWarnings warnings) {
        this.kernel = kernel;
        this.warnings = warnings;
        links = kernel.links;
    }

    void apply(StatementWords words, String verb) {
        if (verb.equals("property")) {
            warnings.add(words.line(), "a device's altname is not known here; use its name");
            return;
        }
        LinuxDevice parent = words.skip("link") ? links.declare(words.take("a device"), words.line()) : null;
        String name = deviceName(words, !verb.equals("add"));
        if (verb.equals("delete")) {
            LinuxDevice gone = links.find(name);
            if (gone != null) {
                kernel.deleteLink(gone);
            }
        } else {
            settings(links.declare(name, words.line()), parent, words);
        }
    }

    private void settings(LinuxDevice link, @Nullable LinuxDevice givenParent, StatementWords words) {
        LinuxDevice parent = givenParent;
        while (words.more()) {
            String word = words.take("a setting");
            switch (word) {
                case "up", "down" -> kernel.setUp(link, word.equals("up"));
                case "carrier" -> link.noCarrier = words.take("on or off").equals("off");
                case "protodown" -> link.noCarrier = words.take("on or off").equals("on");
                case "address", "addr" -> link.mac = words.takeMac();
                case "mtu" -> link.mtu = mtu(link, words);
                case "name" -> links.rename(link, words.take("a name"));
                case "link" -> parent = links.declare(words.take("a device"), words.line());
                case "master", "vrf" -> kernel.setMaster(link, words.take("a device"));
                case "nomaster" -> kernel.setMaster(link, "");
                case "type" -> type(link, parent, words);
                default -> skipSetting(word, words);
            }
        }
    }

    /** The device may be named after {@code dev} or, when it is made, {@code name}; or bare, even after its state. */
    private static String deviceName(StatementWords words, boolean exists) {
        int type = words.rest().indexOf("type");
        List<String> own = type < 0 ? words.rest() : words.rest().subList(0, type);
        int keyword = own.contains("dev") || exists ? own.indexOf("dev") : own.indexOf("name");
        if (keyword >= 0) {
            words.takeAt(keyword, "dev");
            return words.takeAt(keyword, "a device");
        }
        if (type == 0) {
            throw new InputException("the device has no name", "Give one, as in ip link add br0 type bridge");
        }
        words.skip("name");
        return words.takeAt(words.peek().equals("up") || words.peek().equals("down") ? 1 : 0, "a device");
    }

    private void type(LinuxDevice link, @Nullable LinuxDevice parent, StatementWords words) {
        String type = words.take("a type");
        if (type.equals("vlan") && link.parent == null) {
            if (parent == null) {
                throw new InputException(
                        "the VLAN is on no device", "Write ip link add link eth0 name eth0.100 type vlan id 100");
            }
            vlan(link, parent, words, warnings);
        } else if (DeviceKinds.isKind(type)) {
            link.kind = type;
        } else if (!type.endsWith("_slave")) {
            throw new InputException(
                    "a device of type " + Spelling.quote(type) + " is not known here", "Check its spelling");
        }
        // The far end of a veth belongs to another machine, and no other type's options are modelled.
        words.skipRest();
    }

    /** Reads a VLAN's options, as they are given or printed. */
    static void vlan(LinuxDevice link, LinuxDevice parent, StatementWords words, ConfigWarnings warnings) {
        int id = 0;
        while (words.more()) {
            switch (words.take("an option")) {
                case "id" -> id = words.takeNumber("a VLAN id", 1, 4094);
                case "proto", "protocol" -> link.serviceTag = isServiceTag(words.take("a protocol"));
                case "egress-qos-map" -> warnOfPriorities(words.line(), warnings);
                default -> {}
            }
        }
        if (id == 0) {
            throw new InputException("the VLAN has no id", "Write type vlan id 100");
        }
        link.makeVlan(parent, id);
        link.kind = "vlan";
    }

    static void warnOfPriorities(int line, ConfigWarnings warnings) {
        warnings.add(line, "egress-qos-map is not used; tags leave with priority 0");
    }

    static int mtu(LinuxDevice link, StatementWords words) {
        int mtu = words.takeNumber("an MTU", 68, Integer.MAX_VALUE);
        boolean virtual = link.isLoopback() || link.isVrf();
        if (mtu > 65_535 && !virtual) {
            throw new InputException("'" + mtu + "' is not an MTU", "Give a whole number from 68 to 65535");
        }
        return mtu;
    }

    private static boolean isServiceTag(String protocol) {
        if (!protocol.equalsIgnoreCase("802.1ad") && !protocol.equalsIgnoreCase("802.1q")) {
            throw new InputException(Spelling.quote(protocol) + " is not a VLAN protocol", "Use 802.1Q or 802.1ad");
        }
        return protocol.equalsIgnoreCase("802.1ad");
    }

    private void skipSetting(String word, StatementWords words) {
        if (FILTERS.contains(word)) {
            warnings.add(words.line(), "a device's " + word + " setting is not modelled");
            words.skipRest();
        } else if (IDLE_SETTINGS.contains(word)) {
            words.take("its value");
        } else {
            throw StatementWords.unknown(
                    word, "ip link", List.of("up", "down", "address", "mtu", "type", "link", "master", "name"));
        }
    }
}
