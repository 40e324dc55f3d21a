package dev.switchback.control.config;

import dev.switchback.control.internal.subnet.Subnet;
import dev.switchback.control.plan.InputException;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads what {@code ip link} and {@code ip address} print, also with {@code -s}, {@code -d}, {@code -br} or {@code -o}. */
final class LinkListing {
    private static final Pattern INDEX = Pattern.compile("\\d+:");
    private static final Set<String> BRIEF_STATES =
            Set.of("UP", "DOWN", "UNKNOWN", "LOWERLAYERDOWN", "DORMANT", "NOTPRESENT", "TESTING");
    private static final Set<String> COUNTER_HEADINGS = Set.of("RX:", "TX:", "RX", "TX");
    private static final Set<String> IDLE_LINES =
            Set.of("valid_lft", "altname", "alias", "vf", "prog/xdp", "ingress-qos-map", "addrgenmode", "promiscuity");

    private final LinuxKernel kernel;
    private final ConfigWarnings warnings;
    private @Nullable LinuxDevice device;
    private boolean countersFollow;
    private boolean flagsKnown;

    LinkListing(LinuxKernel kernel, ConfigWarnings warnings) {
        this.kernel = kernel;
        this.warnings = warnings;
    }

    /** Reads a line, if it is of such a listing. */
    boolean read(StatementWords words) {
        String first = words.peek();
        boolean counters = countersFollow && Subnet.resembles(first);
        countersFollow = device != null && COUNTER_HEADINGS.contains(first);
        if (counters || countersFollow) {
            return true;
        }
        if (BRIEF_STATES.contains(words.peek(1))) {
            brief(start(words), words);
        } else if (first.endsWith(":") && INDEX.matcher(first).matches()) {
            words.take("an index");
            details(start(words), words, true);
        } else if (!isDetail(words)) {
            return false;
        } else if (device == null) {
            throw new InputException("this line belongs under a device", "Paste all that ip address printed");
        } else if (!IDLE_LINES.contains(first) && !first.endsWith("_slave")) {
            if (words.rest().contains("numtxqueues") && !first.startsWith("link/")) {
                kind(device, words.take("a type"), words);
            }
            details(device, words, false);
        }
        return true;
    }

    private boolean isDetail(StatementWords words) {
        String first = words.peek();
        if (first.equals("bridge") && words.peek(1).matches("vlan|fdb|link|mdb")) {
            return false;
        }
        return first.startsWith("link/")
                || first.equals("inet")
                || first.equals("inet6")
                || first.equals("egress-qos-map")
                || first.endsWith("_slave")
                || IDLE_LINES.contains(first)
                || DeviceKinds.isKind(first)
                || (device != null
                        && words.rest().contains("gso_max_size")
                        && !words.rest().contains("link"));
    }

    private LinuxDevice start(StatementWords words) {
        String[] names = words.take("a device").replaceFirst(":$", "").split("@", 2);
        LinuxDevice link = kernel.links.declare(names[0], words.line());
        link.printedParent = names.length > 1 ? names[1] : link.printedParent;
        device = link;
        flagsKnown = false;
        return link;
    }

    private void brief(LinuxDevice link, StatementWords words) {
        String state = words.take("a state");
        words.rest().stream().filter(word -> word.startsWith("<")).forEach(word -> flags(link, word));
        state(link, state);
        while (words.more()) {
            if (StatementWords.isMac(words.peek())) {
                link.mac = words.takeMac();
            } else if (Subnet.resembles(words.peek())
                    && (words.peek().contains("/") || words.peek(1).equals("peer"))) {
                address(link, words, false);
            } else {
                words.take("a detail");
            }
        }
    }

    private void details(LinuxDevice link, StatementWords words, boolean heading) {
        while (words.more()) {
            String word = words.take("a detail");
            switch (word) {
                case "mtu" -> link.mtu = LinkCommands.mtu(link, words);
                case "link/ether" -> link.mac = words.takeMac();
                case "master" -> link.master = words.take("a device");
                case "qdisc", "group" -> words.take("its value");
                case "alias", "altname" -> words.skipRest();
                case "state" -> state(link, words.take("a state"));
                case "inet", "inet6" -> address(link, words, true);
                case "egress-qos-map" -> LinkCommands.warnOfPriorities(words.line(), warnings);
                default -> {
                    if (heading && word.startsWith("<")) {
                        flags(link, word);
                    } else if (DeviceKinds.isKind(word) || word.endsWith("_slave")) {
                        kind(link, word, words);
                    }
                }
            }
        }
    }

    private void flags(LinuxDevice link, String word) {
        List<String> flags = List.of(word.replaceAll("[<>]", "").split(",", -1));
        link.down = !flags.contains("UP");
        link.noCarrier = flags.contains("NO-CARRIER");
        flagsKnown = true;
        if (flags.contains("NOARP") && flags.contains("MASTER")) {
            link.kind = "vrf";
        }
    }

    /** Without its flags, a device that is not up is taken to be set down. */
    private void state(LinuxDevice link, String state) {
        if (state.endsWith("DOWN")) {
            link.down |= !flagsKnown && !link.noCarrier;
            link.noCarrier |= !link.down;
        }
    }

    private void kind(LinuxDevice link, String kind, StatementWords words) {
        String parent = link.printedParent;
        if (kind.equals("vlan") && parent != null && !parent.matches("if\\d+") && link.parent == null) {
            LinkCommands.vlan(link, kernel.links.declare(parent, words.line()), words, warnings);
        } else if (!kind.endsWith("_slave")) {
            link.kind = kind;
        }
        words.skipRest();
    }

    /** An address and its options, which in a brief listing are followed by the next address. */
    private void address(LinuxDevice link, StatementWords words, boolean wholeLine) {
        Subnet local = words.takeSubnet("an address");
        Subnet far = words.skip("peer") ? words.takeSubnet("an address") : local;
        long metric = words.skip("metric") ? words.takeUnsigned("a metric") : 0;
        boolean route = !wholeLine || !words.rest().contains("noprefixroute");
        kernel.putListedAddress(link, new DeviceAddress(local, far.network(), metric, route), words.line());
        if (wholeLine) {
            words.skipRest();
        }
    }
}
