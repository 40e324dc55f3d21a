package dev.switchback.control.config;

import dev.switchback.control.internal.subnet.Subnet;
import dev.switchback.control.plan.InputException;
import dev.switchback.control.plan.RouterTables;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** One route, as a command gives it or as {@code ip route} prints it. */
final class RouteLine {
    static final Set<String> DISCARDING = Set.of("blackhole", "unreachable", "prohibit", "throw");
    static final Set<String> OTHER_TYPES = Set.of("unicast", "local", "broadcast", "multicast", "anycast", "nat");
    private static final Set<String> IDLE_OPTIONS = Set.of(
            "users",
            "used",
            "age",
            "fastopen_no_cookie",
            "expires",
            "error",
            "realm",
            "realms",
            "advmss",
            "rtt",
            "rttvar",
            "window",
            "cwnd",
            "initcwnd",
            "initrwnd",
            "ssthresh",
            "hoplimit",
            "rto_min",
            "congctl",
            "quickack",
            "features",
            "reordering");
    private static final Set<String> IDLE_FLAGS = Set.of(
            "onlink",
            "pervasive",
            "offload",
            "trap",
            "notify",
            "rt_offload",
            "rt_trap",
            "rt_offload_failed",
            "unresolved",
            "to");
    private static final Set<String> KEYWORDS =
            Set.of("via", "dev", "encap", "as", "weight", "nexthop", "metric", "tos", "table", "src", "proto");
    private static final Set<String> EVERYTHING = Set.of("default", "all", "any");
    private static final Pattern CLASS_NAME = Pattern.compile("CS([0-7])|AF([1-4])[1-3]");
    private static final long IPV6_METRIC = 1024;

    final List<RoutePathBuilder> paths = new ArrayList<>();
    String type = "unicast";
    String table = "main";
    long nextHopId = LinuxRoute.NO_OBJECT;
    long metric = -1;
    int preference;

    /** Whether a type is given, and whether any path follows the word {@code nexthop}. */
    boolean typed;

    boolean multipath;

    @Nullable
    String protocol;

    @Nullable
    String scope;

    @Nullable
    Subnet source;

    private final ConfigWarnings warnings;
    private boolean ipv6;
    private int trafficClass = RouterTables.ANY_CLASS;
    private @Nullable String destination;

    RouteLine(StatementWords words, boolean ipv6, Supplier<RoutePathBuilder> newPath, ConfigWarnings warnings) {
        this.ipv6 = ipv6;
        this.warnings = warnings;
        paths.add(newPath.get());
        while (words.more()) {
            String word = words.take("a route");
            if (word.equals("nh_info")) {
                while (words.more() && !words.peek().equals("nexthop")) {
                    words.take("a detail");
                }
            } else if (word.equals("nexthop")) {
                multipath = true;
                if (!lastPath().isEmpty()) {
                    paths.add(newPath.get());
                }
            } else if (RoutePathBuilder.KEYWORDS.contains(word)) {
                lastPath().read(word, words);
            } else {
                option(word, words);
            }
        }
    }

    Routes.Key key() {
        if (destination == null) {
            throw new InputException("the route has no destination", "Give a prefix, default or a label");
        }
        if (destination.startsWith("0x")
                || (destination.indexOf('/') < 0 && destination.chars().allMatch(Character::isDigit))) {
            return new Routes.Key(RoutePathBuilder.incomingLabel(destination), null, RouterTables.ANY_CLASS);
        }
        boolean ipv6Default = ipv6 || paths.get(0).impliesIpv6();
        Subnet prefix =
                StatementWords.subnet(EVERYTHING.contains(destination) ? (ipv6Default ? "::/0" : "0/0") : destination);
        if (!prefix.isIpv6() && !prefix.equals(prefix.network())) {
            throw new InputException(
                    prefix + " has bits set beyond its length", "Write " + prefix.network() + ", or a longer length");
        }
        return new Routes.Key(RouterTables.NONE, prefix.network(), trafficClass);
    }

    boolean hasDestination() {
        return destination != null;
    }

    static void warnOfTtl(String word, StatementWords words, ConfigWarnings warnings) {
        words.take("its value");
        warnings.add(words.line(), "a route's " + word + " is not used; --ttl-model holds for all routes");
    }

    /** The metric as given, or else Linux's for the family. */
    long metricFor(Routes.Key key) {
        return metric > 0 ? metric : key.isIpv6() ? IPV6_METRIC : 0;
    }

    private RoutePathBuilder lastPath() {
        return paths.get(paths.size() - 1);
    }

    private void option(String word, StatementWords words) {
        switch (word) {
            case "metric", "priority", "preference" -> metric = words.takeUnsigned("a metric");
            case "proto", "protocol" -> protocol = words.take("a protocol").intern();
            case "scope" -> scope = words.take("a scope");
            case "from" -> refuseSourceRoute(words.take("a prefix"));
            case "tos", "dsfield" -> trafficClass = trafficClass(words);
            case "table", "vrf" -> table = words.take("a table");
            case "nhid" -> nextHopId = words.takeUnsigned("a nexthop's id");
            case "src" -> source = Subnet.parse(words.take("an address"));
            case "pref" -> {
                preference = List.of("low", "medium", "high")
                                .indexOf(words.takeOneOf("a preference", "low", "medium", "high"))
                        - 1;
                ipv6 = true;
            }
            case "mtu" -> {
                words.skip("lock");
                words.take("an MTU");
                warnings.add(words.line(), "a route's mtu is not used; its port's is");
            }
            case "ttl", "ttl-propagate", "ttl-propogate" -> warnOfTtl(word, words, warnings);
            case "dead" -> lastPath().dead = true;
            case "linkdown" -> {
                if (!lastPath().dead) {
                    warnings.add(
                            words.line(),
                            "a path marked linkdown is used while its port is up; to fail that, add 'ip link set DEV down'");
                }
            }
            default -> otherWord(word, words);
        }
    }

    private static void refuseSourceRoute(String prefix) {
        if (!EVERYTHING.contains(prefix) && StatementWords.subnet(prefix).length() > 0) {
            throw new InputException(
                    "source routes, such as this one from " + prefix + ", are not modelled",
                    "Keep the routes of one source, without their 'from'");
        }
    }

    private void otherWord(String word, StatementWords words) {
        if (IDLE_OPTIONS.contains(word)) {
            words.skip("lock");
            words.take("its value");
            words.skip("tcp_usec_ts");
        } else if (destination == null && (DISCARDING.contains(word) || OTHER_TYPES.contains(word))) {
            type = word.intern();
            typed = true;
        } else if (destination == null && !IDLE_FLAGS.contains(word)) {
            destination = word;
        } else if (!IDLE_FLAGS.contains(word)) {
            throw StatementWords.unknown(word, "a route", KEYWORDS);
        }
    }

    /** iproute2 reads a number here as hexadecimal, with or without {@code 0x}. */
    private int trafficClass(StatementWords words) {
        String word = words.take("a type of service");
        Matcher name = CLASS_NAME.matcher(word);
        int tos;
        if (name.matches()) {
            tos = name.group(1) != null
                    ? Integer.parseInt(name.group(1)) << 5
                    : Integer.parseInt(name.group(2)) << 5 | 8;
        } else if (word.equals("EF")) {
            tos = 0xb8;
        } else {
            tos = (int) StatementWords.number(word.startsWith("0x") ? word : "0x" + word, "a type of service", 0, 255);
        }
        if (tos % 32 != 0) {
            warnings.add(words.line(), "tos " + word + " matches all of traffic class " + (tos >> 5));
        }
        return tos == 0 ? RouterTables.ANY_CLASS : tos >> 5;
    }
}
