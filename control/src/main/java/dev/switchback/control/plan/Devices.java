package dev.switchback.control.plan;

import java.util.Collections;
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
}
