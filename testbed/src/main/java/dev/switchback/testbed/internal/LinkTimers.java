package dev.switchback.testbed.internal;

import dev.switchback.control.ControlSettings;
import dev.switchback.control.bfd.BfdTimers;
import dev.switchback.control.plan.Link;
import dev.switchback.control.plan.Network;
import dev.switchback.control.plan.RouterTables;
import dev.switchback.control.plan.Signal;
import java.util.stream.Stream;

/** The BFD timers that a network gives its links, which come before those of a run. */
public final class LinkTimers {
    private LinkTimers() {}

    /** Gives them to the sessions of a router. Returns {@code settings}. */
    public static ControlSettings.Builder set(ControlSettings.Builder settings, Network network, RouterTables tables) {
        for (Signal signal : tables.signals()) {
            if (signal.source() instanceof Signal.LinkBfd bfd) {
                int link = tables.ports()
                        .get(tables.nextHops().get(bfd.nextHop()).port())
                        .link();
                Link.Timers own = link == RouterTables.NONE
                        ? null
                        : network.links().get(link).bfd();
                if (own != null) {
                    settings.bfd(signal.name(), BfdTimers.of(own.intervalNs(), own.multiplier()));
                }
            }
        }
        return settings;
    }

    /** The longest of their intervals and another. */
    public static long slowestNs(Network network, long otherNs) {
        return of(network).mapToLong(Link.Timers::intervalNs).reduce(otherNs, Math::max);
    }

    /** One for each link that has its own. */
    public static Stream<Link.Timers> of(Network network) {
        return network.links().stream().flatMap(link -> Stream.ofNullable(link.bfd()));
    }
}
