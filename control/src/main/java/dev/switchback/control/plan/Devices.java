package dev.switchback.control.plan;

import dev.switchback.control.plan.internal.EmbeddedDevice;
import java.util.Collections;
import java.util.HashMap;
import java.util.Map;
import java.util.TreeMap;

/** The device of each router: one for all, and exceptions by node. */
public record Devices(Device common, Map<Integer, Device> byNode) {
    /** Every router is ideal. */
    public static final Devices IDEAL = new Devices(Device.IDEAL, Map.of());

    public Devices {
        byNode = Collections.unmodifiableMap(new TreeMap<>(byNode));
    }

    /** The device of one node. */
    public Device of(int node) {
        return byNode.getOrDefault(node, common);
    }

    /** These devices, and for each node that is no exception here, the device of its own that a network gives it. */
    public Devices withThoseOf(Network network) {
        Map<Integer, Device> all = new TreeMap<>(byNode);
        Map<String, Device> parsed = new HashMap<>();
        for (int node = 0; node < network.nodes().size(); node++) {
            String json = network.nodes().get(node).deviceJson();
            if (json != null) {
                all.putIfAbsent(node, parsed.computeIfAbsent(json, EmbeddedDevice::read));
            }
        }
        return new Devices(common, all);
    }
}
