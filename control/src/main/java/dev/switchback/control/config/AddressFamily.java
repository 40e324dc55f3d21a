package dev.switchback.control.config;

import dev.switchback.control.internal.subnet.Subnet;

/** The family that the options of {@code ip} choose. */
enum AddressFamily {
    ANY,
    IPV4,
    IPV6,
    MPLS;

    boolean admits(Subnet address) {
        return this == ANY || this == (address.isIpv6() ? IPV6 : IPV4);
    }
}
