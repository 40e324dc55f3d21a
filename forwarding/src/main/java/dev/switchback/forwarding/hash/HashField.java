package dev.switchback.forwarding.hash;

import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A header field, or half of an IPv6 address, in a hash's key.
 *
 * @param depth which label it is
 */
record HashField(Source source, int depth, int bits) {
    private static final Pattern LABEL = Pattern.compile("mpls\\.label\\[(\\d{1,2})]");

    /** Where a value comes from. */
    enum Source {
        IN_PORT,
        SOURCE_MAC,
        DESTINATION_MAC,
        VLAN_ID,
        LABEL,
        SOURCE_HIGH,
        SOURCE_LOW,
        DESTINATION_HIGH,
        DESTINATION_LOW,
        PROTOCOL,
        FLOW_LABEL,
        SOURCE_PORT,
        DESTINATION_PORT
    }

    /** The key of the fields with these names, in a packet of one family. */
    static List<HashField> layout(List<String> names, boolean ipv6) {
        return names.stream().flatMap(name -> named(name, ipv6).stream()).toList();
    }

    private static List<HashField> named(String name, boolean ipv6) {
        return switch (name) {
            case "in_port" -> one(Source.IN_PORT, 16);
            case "eth.src" -> one(Source.SOURCE_MAC, 48);
            case "eth.dst" -> one(Source.DESTINATION_MAC, 48);
            case "vlan.id" -> one(Source.VLAN_ID, 12);
            case "ip.src" -> address(Source.SOURCE_HIGH, Source.SOURCE_LOW, ipv6);
            case "ip.dst" -> address(Source.DESTINATION_HIGH, Source.DESTINATION_LOW, ipv6);
            case "ip.proto" -> one(Source.PROTOCOL, 8);
            case "ipv6.flow" -> one(Source.FLOW_LABEL, 20);
            case "l4.src" -> one(Source.SOURCE_PORT, 16);
            case "l4.dst" -> one(Source.DESTINATION_PORT, 16);
            default -> label(name);
        };
    }

    private static List<HashField> label(String name) {
        Matcher label = LABEL.matcher(name);
        if (!label.matches()) {
            throw new IllegalArgumentException(
                    "no field is named '" + name + "'; choose from in_port, eth.src, eth.dst,"
                            + " vlan.id, mpls.label[0] to [99], ip.src, ip.dst, ip.proto, ipv6.flow, l4.src and l4.dst");
        }
        return List.of(new HashField(Source.LABEL, Integer.parseInt(label.group(1)), 20));
    }

    private static List<HashField> one(Source source, int bits) {
        return List.of(new HashField(source, 0, bits));
    }

    private static List<HashField> address(Source high, Source low, boolean ipv6) {
        return ipv6 ? List.of(new HashField(high, 0, Long.SIZE), new HashField(low, 0, Long.SIZE)) : one(low, 32);
    }

    long valueIn(FrameHash.Fields frame) {
        return switch (source) {
            case IN_PORT -> frame.inPort();
            case SOURCE_MAC -> frame.sourceMac();
            case DESTINATION_MAC -> frame.destinationMac();
            case VLAN_ID -> frame.vlanId();
            case LABEL -> frame.label(depth);
            case SOURCE_HIGH -> frame.sourceHigh();
            case SOURCE_LOW -> frame.sourceLow();
            case DESTINATION_HIGH -> frame.destinationHigh();
            case DESTINATION_LOW -> frame.destinationLow();
            case PROTOCOL -> frame.protocol();
            case FLOW_LABEL -> frame.flowLabel();
            case SOURCE_PORT -> frame.sourcePort();
            case DESTINATION_PORT -> frame.destinationPort();
        };
    }
}
