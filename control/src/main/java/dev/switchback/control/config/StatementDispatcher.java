package dev.switchback.control.config;

import dev.switchback.control.internal.text.Spelling;
import dev.switchback.control.plan.InputException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Tells each statement's kind, and hands it to its reader. */
final class StatementDispatcher {
    private static final Set<String> PASSED_OVER = Set.of(
            "sysctl",
            "modprobe",
            "insmod",
            "ethtool",
            "set",
            "echo",
            "sleep",
            "exit",
            "cache",
            "true",
            "wait",
            "stats:");
    private static final String[] OBJECTS = {
        "address", "route", "rule", "neighbour", "neighbor", "nexthop", "netns", "link"
    };
    private static final String[] VERBS = {
        "add", "change", "chg", "replace", "append", "prepend", "delete", "list", "lst", "show", "get", "flush",
        "bucket"
    };
    private static final String[] LINK_VERBS = {
        "add", "set", "change", "replace", "delete", "list", "lst", "show", "property"
    };
    private static final Set<String> QUERIES = Set.of("list", "lst", "show", "get", "bucket");
    private static final Set<String> SELECTORS = Set.of("table", "vrf", "dev", "via", "proto");
    private static final Pattern SHELL_TAIL = Pattern.compile("\\|.*|[\\d&]?>.*");
    private static final Pattern USUAL_RULE = Pattern.compile(
            "\\d+: from all (?:lookup (?:local|main|default|\\[l3mdev-table])|l3mdev )(?: proto \\w+)?");

    final LinuxKernel kernel = new LinuxKernel();
    final ExtensionLines added;
    final ConfigWarnings warnings;
    private final LinkCommands linkCommands;
    private final LinkListing linkListing;
    private final RouteLines routeLines;
    private final int maxPush;
    private @Nullable String namespace;

    /** The selectors of the last command, if it asked for a listing, whose lines then leave them out. */
    private List<String> listedWith = List.of();

    private boolean afterGet;

    StatementDispatcher(Path file, int maxPush) {
        this.maxPush = maxPush;
        warnings = new ConfigWarnings(file);
        added = new ExtensionLines(file, kernel.links);
        linkCommands = new LinkCommands(kernel, warnings);
        linkListing = new LinkListing(kernel, warnings);
        routeLines = new RouteLines(kernel, warnings, maxPush);
    }

    void read(StatementWords words) {
        words.skip("sudo");
        String first = words.peek();
        if (PASSED_OVER.contains(program(first)) || first.startsWith("net.") || !words.more()) {
            SysctlLines.apply(words.rest(), words.line(), kernel, warnings);
        } else if (words.skip("bfd")) {
            added.bfd(words);
        } else if (words.skip("udp")) {
            added.udp(words);
        } else if (!printed(words)) {
            command(withoutShellTail(words));
        }
    }

    private boolean printed(StatementWords words) {
        if (words.peek().endsWith(":")
                && (words.peek(1).equals("from") || words.peek(1).equals("not"))) {
            if (!USUAL_RULE.matcher(String.join(" ", words.rest())).matches()) {
                throw policyRules();
            }
        } else if (linkListing.read(words)) {
            return true;
        } else if (words.peek().equals("id")) {
            NextHopLines.apply(kernel, words, RouteLines.PRINTED, maxPush, warnings);
        } else if (!RouteLines.isPrinted(words)) {
            return false;
        } else if (NeighbourLines.isPrinted(words)) {
            NeighbourLines.apply(kernel.links, withSelectors(words), RouteLines.PRINTED, AddressFamily.ANY, warnings);
        } else if (!afterGet) {
            routeLines.route(withSelectors(words), RouteLines.PRINTED, AddressFamily.ANY);
        }
        return true;
    }

    /** Puts back what a listing left out because its command selected by it. */
    private StatementWords withSelectors(StatementWords words) {
        if (listedWith.isEmpty()) {
            return words;
        }
        List<String> all = new ArrayList<>(words.rest());
        for (int i = 0; i < listedWith.size(); i += 2) {
            boolean ofPath =
                    listedWith.get(i).equals("dev") || listedWith.get(i).equals("via");
            if (!all.contains(listedWith.get(i)) && !(ofPath && all.contains("nexthop"))) {
                all.addAll(listedWith.subList(i, i + 2));
            }
        }
        return new StatementWords(all, words.line());
    }

    private void command(StatementWords words) {
        if (program(words.peek()).equals("ip")) {
            words.take("ip");
        }
        refuseShellSyntax(words);
        AddressFamily family = options(words);
        String word = words.take("link, addr, neigh or route");
        String object = StatementWords.expand(word, OBJECTS)
                .orElseThrow(() -> new InputException(
                        Spelling.quote(word) + " is not a command that is read here",
                        "Use ip link, addr, neigh, nexthop or route, what they print, or a bfd or udp line"));
        listedWith = List.of();
        afterGet = false;
        if (object.equals("netns")) {
            inNamespace(words);
        } else if (words.more()) {
            String verb = words.takeOneOf("a command of ip " + object, object.equals("link") ? LINK_VERBS : VERBS);
            if (QUERIES.contains(verb)) {
                noteQuery(object, verb, words);
            } else {
                apply(object, verb.equals("chg") ? "change" : verb, family, words);
            }
        }
    }

    private void noteQuery(String object, String verb, StatementWords words) {
        afterGet = object.equals("route") && verb.equals("get");
        List<String> selectors = new ArrayList<>();
        while (words.more() && (object.equals("route") || object.startsWith("neigh"))) {
            String word = words.take("a selector");
            if (SELECTORS.contains(word) && words.more() && !words.peek().equals("all")) {
                selectors.addAll(List.of(word, words.take("its value")));
            }
        }
        listedWith = selectors;
    }

    private void apply(String object, String verb, AddressFamily family, StatementWords words) {
        switch (object) {
            case "link" -> linkCommands.apply(words, verb);
            case "address" -> AddressCommands.apply(kernel, words, verb, family);
            case "route" -> {
                if (verb.equals("flush")) {
                    RouteFlush.apply(kernel, routeLines, words, family);
                } else {
                    routeLines.route(words, verb, family);
                }
            }
            case "nexthop" -> NextHopLines.apply(kernel, words, verb, maxPush, warnings);
            case "rule" -> throw policyRules();
            default -> NeighbourLines.apply(kernel.links, words, verb, family, warnings);
        }
    }

    /** Reads the options before the object, and returns the family that they choose. */
    private AddressFamily options(StatementWords words) {
        String family = "";
        while (words.peek().startsWith("-")) {
            String option = words.take("an option").replaceFirst("^--?", "");
            if (option.matches("[46M]")) {
                family = option;
            } else if (StatementWords.expand(option, "family").isPresent()) {
                family = words.takeOneOf("a family", "inet", "inet6", "mpls", "link");
            } else if (StatementWords.expand(option, "netns").isPresent()) {
                enter(words.take("a namespace"));
            } else if (StatementWords.expand(option, "batch").isPresent()) {
                throw new InputException("ip -batch names another file", "Put that file's lines here");
            }
        }
        return switch (family) {
            case "4", "inet" -> AddressFamily.IPV4;
            case "6", "inet6" -> AddressFamily.IPV6;
            case "M", "mpls" -> AddressFamily.MPLS;
            default -> AddressFamily.ANY;
        };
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

    /** Leaves out a pipe, a redirection or {@code || true}. */
    private static StatementWords withoutShellTail(StatementWords words) {
        List<String> all = words.rest();
        for (int i = 1; i < all.size(); i++) {
            String word = all.get(i);
            if ((word.startsWith("|") || word.indexOf('>') >= 0)
                    && SHELL_TAIL.matcher(word).matches()) {
                return new StatementWords(new ArrayList<>(all.subList(0, i)), words.line());
            }
        }
        return words;
    }

    private static void refuseShellSyntax(StatementWords words) {
        for (String word : words.rest()) {
            if (word.indexOf('$') >= 0 || word.indexOf('`') >= 0) {
                throw new InputException(Spelling.quote(word) + " needs a shell to expand it", "Write its value out");
            }
        }
    }

    private static InputException policyRules() {
        return new InputException(
                "policy routing by ip rule is not modelled",
                "Leave the rule out, and put the routes to test in the main table");
    }

    private static String program(String word) {
        return word.startsWith("/") ? word.substring(word.lastIndexOf('/') + 1) : word;
    }
}
