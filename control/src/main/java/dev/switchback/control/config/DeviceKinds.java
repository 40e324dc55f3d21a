package dev.switchback.control.config;

import java.util.Set;

/** The types of device that Linux has, and what becomes of each here. */
final class DeviceKinds {
    private static final Set<String> PLAIN = Set.of("veth", "dummy", "tun", "tap", "netkit", "dsa", "ifb");
    private static final Set<String> AGGREGATES = Set.of("bridge", "bond", "team", "openvswitch", "hsr", "batadv");
    private static final Set<String> SHARING = Set.of("macvlan", "macvtap", "ipvlan", "ipvtap", "macsec", "ipoib");
    private static final Set<String> TUNNELS = Set.of(
            "vxlan",
            "geneve",
            "gre",
            "gretap",
            "ip6gre",
            "ip6gretap",
            "erspan",
            "ip6erspan",
            "ipip",
            "sit",
            "ip6tnl",
            "vti",
            "vti6",
            "xfrm",
            "wireguard",
            "bareudp",
            "gtp",
            "ppp");

    private DeviceKinds() {}

    static boolean isKind(String word) {
        return word.equals("vlan")
                || word.equals("vrf")
                || PLAIN.contains(word)
                || AGGREGATES.contains(word)
                || SHARING.contains(word)
                || TUNNELS.contains(word);
    }

    /** Names what is not modelled of a device. */
    static void warn(LinuxDevice link, ConfigWarnings warnings) {
        String subject = link.kind + " " + link.name;
        if (link.isVrf()) {
            warnings.add(
                    link.line,
                    "VRF " + link.name + " is not modelled: its routes are left out, its ports use the main table, and"
                            + " what is routed into it is discarded");
        } else if (AGGREGATES.contains(link.kind)) {
            warnings.add(link.line, subject + " is taken for one port; nothing passes between it and its members");
        } else if (TUNNELS.contains(link.kind)) {
            warnings.add(link.line, subject + " is taken for a port; its frames are not encapsulated");
        } else if (!link.kind.isEmpty() && !link.kind.equals("vlan") && !PLAIN.contains(link.kind)) {
            warnings.add(link.line, subject + " is taken for a port of its own");
        }
    }
}
