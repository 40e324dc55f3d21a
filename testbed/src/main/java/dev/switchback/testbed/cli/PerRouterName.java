package dev.switchback.testbed.cli;

import dev.switchback.control.plan.Network;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * The values of an option that takes {@code [NODE=]NAME}, of which the last for a router counts.
 *
 * @param common the name for the routers that have none of their own, or null
 */
record PerRouterName(@Nullable String common, Map<Integer, String> byNode) {
    static PerRouterName of(List<String> values, Network network) {
        String common = null;
        Map<Integer, String> byNode = new TreeMap<>();
        for (String value : values) {
            int equals = value.lastIndexOf('=');
            if (equals < 0) {
                common = value;
            } else {
                byNode.put(network.findNode(value.substring(0, equals)), value.substring(equals + 1));
            }
        }
        return new PerRouterName(common, byNode);
    }

    Optional<String> of(int node) {
        return Optional.ofNullable(byNode.getOrDefault(node, common));
    }
}
