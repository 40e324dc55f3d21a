package dev.switchback.control.config;

import dev.switchback.control.internal.subnet.Subnet;
import dev.switchback.control.plan.InputException;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Applies {@code ip neighbour}, and reads what it prints. Entries never age, and are never learnt. */
final class NeighbourLines {
    private static final Set<String> STATES =
            Set.of("REACHABLE", "STALE", "DELAY", "PROBE", "FAILED", "INCOMPLETE", "PERMANENT", "NOARP", "NONE");
    private static final Set<String> IDLE_FLAGS =
            Set.of("router", "extern_learn", "extern_valid", "managed", "offload", "use", "to");

    private final LinuxDevices links;
    private final StatementWords words;
    private @Nullable Subnet address;
    private @Nullable LinuxDevice link;
    private @Nullable String mac;
    private String state = "";

    private NeighbourLines(LinuxDevices links, StatementWords words) {
        this.links = links;
        this.words = words;
    }

    static boolean isPrinted(StatementWords words) {
        return isBrief(words)
                || words.rest().stream()
                        .anyMatch(word -> word.equals("lladdr") || word.equals("proxy") || STATES.contains(word));
    }

    /** {@code ADDRESS DEVICE MAC}, or without the last while it is not known. */
    private static boolean isBrief(StatementWords words) {
        int count = words.rest().size();
        return (count == 2
                        || (count == 3
                                && words.peek(2).contains(":")
                                && !words.peek(1).equals("via")))
                && Subnet.resembles(words.peek())
                && !words.peek().contains("/")
                && (words.peek().contains(".") || words.peek().contains(":"));
    }

    static void apply(
            LinuxDevices links, StatementWords words, String verb, AddressFamily family, ConfigWarnings warnings) {
        if (words.rest().contains("proxy")) {
            warnings.add(words.line(), "a proxy neighbour is not answered for");
            return;
        }
        NeighbourLines line = new NeighbourLines(links, words);
        if (verb.equals(RouteLines.PRINTED) && isBrief(words)) {
            line.address = words.takeSubnet("an address");
            line.link = links.known(words.take("a device"), words.line());
            line.mac = StatementWords.isMac(words.peek()) ? words.takeMac() : null;
            words.skipRest();
        }
        while (words.more()) {
            line.option(words.take("an address"), verb);
        }
        if (verb.equals("flush")) {
            line.flush(family);
        } else {
            line.change(verb, warnings);
        }
    }

    private void option(String word, String verb) {
        switch (word) {
            case "dev" -> link = links.known(words.take("a device"), words.line());
            case "lladdr", "ll" -> {
                // A tunnel's neighbours have addresses of other kinds.
                if (verb.equals(RouteLines.PRINTED) && words.peek().contains(".")) {
                    words.take("an address");
                } else {
                    mac = words.takeMac();
                }
            }
            case "nud" -> state = words.take("a state");
            case "proto", "protocol" -> words.take("its value");
            case "used", "probes", "ref" -> words.skipRest();
            default -> {
                if (word.equals("all") && verb.equals("flush")) {
                    address = null;
                } else if (!STATES.contains(word) && !IDLE_FLAGS.contains(word)) {
                    if (address != null) {
                        throw StatementWords.unknown(word, "ip neighbour", List.of("dev", "lladdr", "nud"));
                    }
                    address = StatementWords.subnet(word);
                }
            }
        }
    }

    private void change(String verb, ConfigWarnings warnings) {
        if (address == null) {
            throw new InputException(
                    "the neighbour has no address", "Write ip neigh add 192.0.2.2 lladdr 02:00:00:00:00:21 dev eth0");
        }
        Subnet host = address.requireHost();
        LinuxDevice device = link == null ? links.reaching(host) : link;
        String known = device.neighbours.get(host);
        if (verb.equals("delete") || state.equals("failed") || state.equals("incomplete")) {
            device.neighbours.remove(host);
        } else if (verb.equals("add") && known != null && !known.equals(mac)) {
            warnings.refusedByLinux(words.line(), "the neighbour exists and add does not replace it");
        } else if (mac != null) {
            device.neighbours.put(host, mac);
        }
    }

    /** Linux spares permanent entries unless they are asked for, and would learn the others again. */
    private void flush(AddressFamily family) {
        if (state.equals("all") || state.equals("permanent")) {
            for (LinuxDevice device : link == null ? links.all() : List.of(link)) {
                device.neighbours
                        .keySet()
                        .removeIf(host -> family.admits(host) && (address == null || address.contains(host)));
            }
        }
    }
}
