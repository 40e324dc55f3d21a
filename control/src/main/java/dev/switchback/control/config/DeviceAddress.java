package dev.switchback.control.config;

import dev.switchback.control.internal.subnet.Subnet;

/**
 * An address of a device.
 *
 * @param prefix what it is connected to: its own subnet, or its peer's
 * @param metric that of the route to the prefix; 0 for the family's usual one
 * @param prefixRoute whether it has such a route
 */
record DeviceAddress(Subnet local, Subnet prefix, long metric, boolean prefixRoute) {
    /** An address that is known only as the router's own. */
    static DeviceAddress bare(Subnet local) {
        return new DeviceAddress(local, local.network(), 0, false);
    }

    boolean isIpv6() {
        return local.isIpv6();
    }

    /** Whether Linux takes the two for one address. */
    boolean isSameAs(DeviceAddress other) {
        return local.host().equals(other.local.host()) && (isIpv6() || prefix.equals(other.prefix));
    }
}
