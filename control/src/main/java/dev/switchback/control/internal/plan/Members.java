package dev.switchback.control.internal.plan;

import dev.switchback.control.plan.Network;
import dev.switchback.control.plan.Port;
import dev.switchback.control.plan.RouterTables;
import java.util.stream.IntStream;

/**
 * Numbers the <em>spans</em> of a network: its links, with each member of a bundle as one. A link's first span has the
 * link's own number, and the further members of bundles follow all links. Immutable.
 */
public final class Members {
    private final Network network;
    private final int[] secondSpan;
    private final int[] linkOfSpan;

    public Members(Network network) {
        this.network = network;
        int links = network.links().size();
        secondSpan = new int[links];
        IntStream.Builder further = IntStream.builder();
        for (int link = 0, next = links; link < links; link++) {
            secondSpan[link] = next;
            for (int member = 1; member < count(link); member++, next++) {
                further.add(link);
            }
        }
        linkOfSpan =
                IntStream.concat(IntStream.range(0, links), further.build()).toArray();
    }

    /** A port's place, from 0, among the ports of its bundle; 0 if it is in none. */
    public static int placeOf(RouterTables tables, int port) {
        Port own = tables.ports().get(port);
        return own.minLinks() == 0
                ? 0
                : (int) tables.ports().stream()
                        .limit(port)
                        .filter(other -> other.link() == own.link())
                        .count();
    }

    /** A link's spans: 1 unless it is a bundle. */
    public int count(int link) {
        return Math.max(1, network.links().get(link).members());
    }

    /** Twice the number of spans. The directions of spans are numbered as arcs are. */
    public int spanArcCount() {
        return 2 * linkOfSpan.length;
    }

    /** The direction of a member's span that runs as an arc of the network does. The member's place is from 0. */
    public int spanArc(int arc, int place) {
        return place == 0 ? arc : 2 * (secondSpan[Network.linkOf(arc)] + place - 1) + arc % 2;
    }

    /** The same for each of the link's members. */
    public IntStream spanArcs(int arc) {
        return IntStream.range(0, count(Network.linkOf(arc))).map(place -> spanArc(arc, place));
    }

    /** The arc of the network that a span's direction belongs to. */
    public int arcOf(int spanArc) {
        return 2 * linkOfSpan[Network.linkOf(spanArc)] + spanArc % 2;
    }
}
