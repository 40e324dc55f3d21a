package dev.switchback.testbed.internal;

import dev.switchback.control.plan.Network;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The name of a policy or a program for each router. Immutable.
 *
 * @param common the name for the routers that have none of their own, or null
 */
public record PerRouterName(@Nullable String common, Map<Integer, String> byNode) {
    public static final PerRouterName NONE = new PerRouterName(null, Map.of());

    public PerRouterName {
        byNode = Collections.unmodifiableMap(new TreeMap<>(byNode));
    }

    /** Reads the values of an option that takes {@code [NODE=]NAME}, of which the last for a router counts. */
    public static PerRouterName of(List<String> values, Network network) {
        PerRouterName names = NONE;
        for (String value : values) {
            int equals = value.lastIndexOf('=');
            names = equals < 0
                    ? names.withCommon(value)
                    : names.with(network.findNode(value.substring(0, equals)), value.substring(equals + 1));
        }
        return names;
    }

    public Optional<String> of(int node) {
        return Optional.ofNullable(byNode.getOrDefault(node, common));
    }

    public PerRouterName withCommon(String name) {
        return new PerRouterName(name, byNode);
    }

    public PerRouterName with(int node, String name) {
        Map<Integer, String> more = new TreeMap<>(byNode);
        more.put(node, name);
        return new PerRouterName(common, more);
    }

    /** Each name that is used, once. */
    public List<String> names() {
        return Stream.concat(Stream.ofNullable(common), byNode.values().stream())
                .distinct()
                .toList();
    }

    /** Sweep folders are fingerprinted by this text. */
    @Override
    public String toString() {
        return (common == null ? "" : common) + (byNode.isEmpty() ? "" : byNode);
    }
}
