package dev.switchback.control.config;

import dev.switchback.control.internal.text.Spelling;
import dev.switchback.control.plan.InputException;
import java.nio.file.Path;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Tells each statement's kind, and hands it to its reader. */
final class StatementDispatcher {
    private static final Set<String> PASSED_OVER =
            Set.of("sysctl", "modprobe", "insmod", "ethtool", "set", "echo", "sleep", "exit", "cache", "true", "wait");
    private static final String[] OBJECTS = {
        "address", "route", "rule", "neighbour", "neighbor", "nexthop", "netns", "link"
    };
    private static final String[] VERBS = {
        "add", "change", "chg", "replace", "append", "prepend", "delete", "list", "lst", "show", "get", "flush"
    };
    private static final String[] LINK_VERBS = {"add", "set", "change", "list", "lst", "show"};
    private static final Set<String> QUERIES = Set.of("list", "lst", "show", "get");

    final LinuxDevices links = new LinuxDevices();
    final Routes routes = new Routes();
    final ExtensionLines added;
    final ConfigWarnings warnings;
    private final LinkLines linkLines;
    private final RouteLines routeLines;
    private @Nullable String namespace;

    StatementDispatcher(Path file, int maxPush) {
        warnings = new ConfigWarnings(file);
        added = new ExtensionLines(file, links);
        linkLines = new LinkLines(links, warnings);
        routeLines = new RouteLines(links, routes, warnings, maxPush);
    }

    void read(StatementWords words) {
        words.skip("sudo");
        String first = words.peek();
        if (PASSED_OVER.contains(program(first)) || first.startsWith("net.") || !words.more()) {
            if (String.join("", words.rest()).contains("ip_ttl_propagate=0")) {
                warnings.add(words.line(), "ip_ttl_propagate is not used; give --ttl-model short-pipe for that");
            }
        } else if (words.skip("bfd")) {
            added.bfd(words);
        } else if (words.skip("udp")) {
            added.udp(words);
        } else if (!printed(words)) {
            command(words);
        }
    }

    private boolean printed(StatementWords words) {
        if (linkLines.printed(words)) {
            return true;
        }
        if (words.peek().equals("id")) {
            routeLines.nextHopObject(words);
        } else if (!RouteLines.isPrinted(words)) {
            return false;
        } else if (LinkLines.isPrintedNeighbour(words)) {
            linkLines.neighbour(words, true);
        } else {
            routeLines.route(words, RouteLines.PRINTED, false);
        }
        return true;
    }

    private void command(StatementWords words) {
        if (program(words.peek()).equals("ip")) {
            words.take("ip");
        }
        refuseShellSyntax(words);
        boolean ipv6 = options(words);
        String word = words.take("link, addr, neigh or route");
        String object = StatementWords.expand(word, OBJECTS)
                .filter(found -> !found.equals("rule"))
                .orElseThrow(() -> new InputException(
                        Spelling.quote(word) + " is not a command that is read here",
                        "Use ip link, addr, neigh, nexthop or route, what they print, or a bfd or udp line"));
        if (object.equals("netns")) {
            inNamespace(words);
        } else if (words.more()) {
            String verb = words.takeOneOf("a command of ip " + object, object.equals("link") ? LINK_VERBS : VERBS);
            if (!QUERIES.contains(verb)) {
                apply(object, verb.equals("chg") ? "change" : verb, ipv6, words);
            }
        }
    }

    private void apply(String object, String verb, boolean ipv6, StatementWords words) {
        if (verb.equals("flush")) {
            if (!routes.all().isEmpty()) {
                warnings.add(words.line(), "flush is passed over, so what came before it stays");
            }
            return;
        }
        switch (object) {
            case "link" -> linkLines.link(words);
            case "address" -> linkLines.address(words, !verb.equals("delete"));
            case "route" -> routeLines.route(words, verb, ipv6);
            case "nexthop" -> routeLines.nextHopObject(words);
            default -> linkLines.neighbour(words, !verb.equals("delete"));
        }
    }

    /** Reads the options before the object, and says whether they choose IPv6. */
    private boolean options(StatementWords words) {
        boolean ipv6 = false;
        while (words.peek().startsWith("-")) {
            String option = words.take("an option").replaceFirst("^--?", "");
            if (option.equals("6")) {
                ipv6 = true;
            } else if (StatementWords.expand(option, "family").isPresent()) {
                ipv6 = words.takeOneOf("a family", "inet", "inet6", "mpls", "link")
                        .equals("inet6");
            } else if (StatementWords.expand(option, "netns").isPresent()) {
                enter(words.take("a namespace"));
            }
        }
        return ipv6;
    }

    private void inNamespace(StatementWords words) {
        if (StatementWords.expand(words.peek(), "exec").isPresent()) {
            words.take("exec");
            enter(words.take("a namespace"));
            if (words.rest().contains("netns") && words.rest().contains("exec")) {
                throw new InputException("one netns exec is inside another", "Keep only the last");
            }
            read(words);
        }
    }

    private void enter(String name) {
        if (namespace != null && !namespace.equals(name)) {
            throw new InputException(
                    "the file sets up both " + Spelling.quote(namespace) + " and " + Spelling.quote(name),
                    "Keep the lines of one router");
        }
        namespace = name;
    }

    private static void refuseShellSyntax(StatementWords words) {
        for (String word : words.rest()) {
            if (word.indexOf('$') >= 0 || word.indexOf('`') >= 0) {
                throw new InputException(Spelling.quote(word) + " needs a shell to expand it", "Write its value out");
            }
        }
        if (words.peek().startsWith("[")) {
            throw new InputException("this is the JSON that ip -j prints", "Give what ip prints without -j");
        }
    }

    private static String program(String word) {
        return word.startsWith("/") ? word.substring(word.lastIndexOf('/') + 1) : word;
    }
}
