package dev.switchback.control.config;

import dev.switchback.control.internal.subnet.Subnet;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Applies {@code ip route flush}, with its selectors. */
final class RouteFlush {
    private static final Set<String> RANGES = Set.of("root", "match", "exact");

    private final LinuxKernel kernel;
    private final RouteLine selector;
    private final String range;
    private final AddressFamily family;

    private RouteFlush(LinuxKernel kernel, RouteLine selector, String range, AddressFamily family) {
        this.kernel = kernel;
        this.selector = selector;
        this.range = range;
        this.family = family;
    }

    static void apply(LinuxKernel kernel, RouteLines lines, StatementWords words, AddressFamily family) {
        List<String> rest = new ArrayList<>(words.rest());
        if (rest.isEmpty() || rest.contains("cache") || rest.contains("cached") || rest.contains("cloned")) {
            return;
        }
        String range = rest.stream().filter(RANGES::contains).findFirst().orElse("exact");
        rest.removeIf(word -> RANGES.contains(word) || word.equals("type"));
        int all = rest.indexOf("all");
        if (all == 0 || (all > 0 && rest.get(all - 1).equals("to"))) {
            rest.remove(all);
        }
        rest.add(0, "flush");
        StatementWords selectors = new StatementWords(rest, words.line());
        selectors.skip("flush");
        RouteLine selector = lines.parse(selectors, family);
        boolean everyTable = selector.table.equals("all") || selector.table.equals("0");
        if (everyTable || RouteLines.MAIN_TABLE.contains(selector.table)) {
            new RouteFlush(
                            kernel,
                            selector,
                            range,
                            family == AddressFamily.ANY && !everyTable ? AddressFamily.IPV4 : family)
                    .flush();
        }
    }

    private void flush() {
        Routes.Key wanted = selector.hasDestination() ? selector.key() : null;
        RoutePath named =
                selector.paths.get(0).isEmpty() ? null : selector.paths.get(0).path();
        Predicate<LinuxRoute> fits = route -> hasAttributes(route) && (named == null || hasPath(route, named));
        kernel.routes.removeIf((key, route) -> isSelected(key, wanted) && fits.test(route));
    }

    private boolean isSelected(Routes.Key key, Routes.@Nullable Key wanted) {
        Subnet prefix = key.prefix();
        boolean ofFamily = prefix == null ? family == AddressFamily.MPLS : family.admits(prefix);
        if (wanted == null || !ofFamily) {
            return ofFamily;
        }
        Subnet given = wanted.prefix();
        if (prefix == null || given == null) {
            return key.equals(wanted);
        }
        return switch (range) {
            case "root" -> given.contains(prefix);
            case "match" -> prefix.contains(given);
            default -> prefix.equals(given);
        };
    }

    private boolean hasAttributes(LinuxRoute route) {
        LinuxRoute.Attributes own = route.attributes;
        boolean inScope = selector.scope == null
                || selector.scope.equals("all")
                || selector.scope.equals("link") == route.isOnLink();
        return inScope
                && (selector.metric < 0 || selector.metric == route.metric)
                && (!selector.typed || selector.type.equals(own.type()))
                && (selector.source == null || selector.source.equals(own.source()))
                && (selector.protocol == null
                        || selector.protocol.equals("all")
                        || selector.protocol.equals(
                                route.paths.isEmpty() ? own.protocol() : route.protocolOf(route.paths.get(0))));
    }

    /** iproute2 looks for a gateway or a device only in a route of one path. */
    private boolean hasPath(LinuxRoute route, RoutePath named) {
        long id = route.attributes.nextHopId();
        List<RoutePath> paths = kernel.nextHops.isDefined(id) ? kernel.nextHops.paths(id) : route.paths;
        return paths.size() == 1 && paths.get(0).fits(named);
    }
}
