package dev.switchback.router.internal.frr;

import com.fasterxml.jackson.databind.JsonNode;
import dev.switchback.control.internal.json.JsonMappers;
import dev.switchback.control.internal.subnet.Subnet;
import dev.switchback.control.internal.text.Spelling;
import dev.switchback.control.plan.InputException;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;

/** What zebra shows at one moment, and the iproute2 lines that say the same. Nonsense throws {@link InputException}. */
record FrrTables(JsonNode interfaces, JsonNode ipv4Routes, JsonNode ipv6Routes, JsonNode labels) {
    /** Routes of the router's own file have a lower metric unless they say otherwise, and so come first. */
    private static final int METRIC = 2000;

    private static final int IMPLICIT_NULL = 3;
    private static final Pattern NAME = Pattern.compile("[\\w.@-]{1,15}");
    private static final Set<String> NOT_LEARNED = Set.of("connected", "local", "kernel");

    /** Zebra withdraws the routes of an isisd that has died, so that one is asked last: if it answers, they were whole. */
    static FrrTables read(Path folder) {
        FrrTables tables = new FrrTables(
                json(folder, "show interface json"),
                json(folder, "show ip route json"),
                json(folder, "show ipv6 route json"),
                json(folder, "show mpls table json"));
        ask(folder, "isisd", "show version");
        return tables;
    }

    /** The Ethernet interfaces that have an address of more than link scope. */
    List<String> ethernets() {
        return interfaces.properties().stream()
                .filter(each -> each.getValue().path("type").asText().equals("Ethernet")
                        && addresses(each.getValue()).anyMatch(address -> !address.isNeverForwarded()))
                .map(each -> name(each.getKey()))
                .toList();
    }

    boolean hasIsisRoute() {
        return Stream.of(ipv4Routes, ipv6Routes)
                .flatMap(routes -> routes.findValuesAsText("protocol").stream())
                .anyMatch("isis"::equals);
    }

    /** The addresses, routes and labels, as far as they use these devices. */
    List<String> lines(Collection<String> devices) {
        List<String> lines = new ArrayList<>();
        for (Map.Entry<String, JsonNode> each : interfaces.properties()) {
            if (each.getKey().equals("lo") || devices.contains(each.getKey())) {
                addresses(each.getValue())
                        .forEach(address -> lines.add("ip addr replace " + address + " dev " + name(each.getKey())));
            }
        }
        for (Map.Entry<String, JsonNode> each : Stream.of(ipv4Routes, ipv6Routes)
                .flatMap(routes -> routes.properties().stream())
                .toList()) {
            Subnet prefix = Subnet.parse(each.getKey());
            items(each.getValue(), "the routes to " + prefix)
                    .filter(route -> route.path("selected").asBoolean()
                            && !NOT_LEARNED.contains(route.path("protocol").asText()))
                    .limit(1)
                    .forEach(route -> addRoute(prefix, route, devices, lines));
        }
        labels.forEach(entry -> addLabel(entry, devices, lines));
        return lines;
    }

    private static void addRoute(Subnet prefix, JsonNode route, Collection<String> devices, List<String> lines) {
        if (route.path("nexthops").path(0).path("unreachable").asBoolean()) {
            lines.add("ip route append blackhole " + prefix + " metric " + METRIC);
            return;
        }
        addTiers("ip route append " + prefix, route, lines, hop -> {
            String device = hop.path("interfaceName").asText();
            if (!hop.path("active").asBoolean() || !hop.has("ip") || !devices.contains(device)) {
                return "";
            }
            String stack = stack(hop.path("labels"));
            return " nexthop" + (stack.isEmpty() ? "" : " encap mpls " + stack) + via(hop.get("ip")) + " dev "
                    + name(device);
        });
    }

    private void addLabel(JsonNode entry, Collection<String> devices, List<String> lines) {
        String start = "ip -M route append " + label(entry.path("inLabel"));
        if (items(entry.path("nexthops"), "the next hops of a label").noneMatch(hop -> hop.has("nexthop"))) {
            lines.add(start + " dev lo metric " + METRIC);
            return;
        }
        addTiers(start, entry, lines, hop -> {
            String device = hop.has("interface") ? hop.get("interface").asText() : deviceOf(hop.path("nexthop"));
            if (!devices.contains(device)) {
                return "";
            }
            String stack =
                    hop.has("outLabelStack") ? stack(hop.get("outLabelStack")) : stack(List.of(hop.path("outLabel")));
            return " nexthop" + (stack.isEmpty() ? "" : " as " + stack) + via(hop.path("nexthop")) + " dev "
                    + name(device);
        });
    }

    /** The backups become a route with a higher metric. */
    private static void addTiers(String start, JsonNode entry, List<String> lines, Function<JsonNode, String> path) {
        List<String> keys = entry.has("backupNexthops") ? List.of("nexthops", "backupNexthops") : List.of("nexthops");
        for (int tier = 0; tier < keys.size(); tier++) {
            String paths = items(entry.path(keys.get(tier)), "the next hops of an entry")
                    .map(path)
                    .distinct()
                    .sorted()
                    .collect(Collectors.joining());
            if (!paths.isEmpty()) {
                lines.add(start + " metric " + (METRIC + tier) + paths);
            }
        }
    }

    private String deviceOf(JsonNode gateway) {
        Subnet address = Subnet.parse(gateway.asText());
        return interfaces.properties().stream()
                .filter(each ->
                        addresses(each.getValue()).anyMatch(own -> own.network().contains(address)))
                .map(Map.Entry::getKey)
                .findFirst()
                .orElse("");
    }

    private static Stream<Subnet> addresses(JsonNode device) {
        return StreamSupport.stream(device.path("ipAddresses").spliterator(), false)
                .map(each -> Subnet.parse(each.path("address").asText()));
    }

    private static String via(JsonNode gateway) {
        Subnet address = Subnet.parse(gateway.asText()).requireHost();
        return " via " + (address.isIpv6() ? "inet6 " : "inet ") + address.address();
    }

    private static String stack(Iterable<JsonNode> labels) {
        return StreamSupport.stream(labels.spliterator(), false)
                .map(FrrTables::label)
                .filter(label -> label != IMPLICIT_NULL)
                .map(String::valueOf)
                .collect(Collectors.joining("/"));
    }

    private static int label(JsonNode number) {
        if (!number.isInt()) {
            throw nonsense(Spelling.quote(number.toString()) + " is not a label");
        }
        return number.asInt();
    }

    private static String name(String device) {
        if (!NAME.matcher(device).matches()) {
            throw nonsense(Spelling.quote(device) + " is not the name of an interface");
        }
        return device;
    }

    private static Stream<JsonNode> items(JsonNode list, String what) {
        if (!list.isArray()) {
            throw nonsense(what + " are not a list");
        }
        return StreamSupport.stream(list.spliterator(), false);
    }

    private static JsonNode json(Path folder, String command) {
        try {
            JsonNode answer = JsonMappers.CAMEL_CASE.readTree(ask(folder, "zebra", command));
            if (!answer.isObject()) {
                throw nonsense("its answer to '" + command + "' is not a JSON object");
            }
            return answer;
        } catch (IOException e) {
            throw nonsense("its answer to '" + command + "' is not JSON");
        }
    }

    private static byte[] ask(Path folder, String daemon, String command) {
        Path socket = folder.resolve(daemon + ".vty");
        try {
            return Vty.ask(socket, command);
        } catch (IOException e) {
            throw new InputException(
                    socket,
                    0,
                    "FRR's " + daemon + " does not answer: " + e.getMessage(),
                    "Start it with --vty_socket " + folder);
        }
    }

    private static InputException nonsense(String what) {
        return new InputException("FRR's zebra cannot be understood: " + what, "Check that it is FRR 8.4 or later");
    }
}
