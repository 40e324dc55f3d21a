package dev.switchback.planner.scheme.internal.standard;

import dev.switchback.control.plan.Network;
import dev.switchback.planner.graph.ArcPath;
import dev.switchback.planner.scheme.internal.IgpPaths;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Follows packets through equal-cost next hops and alternates while some links are dead. An alternate that would send
 * them round in a circle, or build too deep a stack, is made a last resort on the spot, which ends the circle.
 */
final class AlternateWalk {
    private static final Fate ARRIVED = new Fate(true, null, 1);
    private static final Fate CIRCLING = new Fate(false, null, Integer.MAX_VALUE / 2);

    private final IgpPaths igp;
    private final Network network;
    private final Alternates alternates;
    private final BitSet dead;
    private final Map<DestinationLabel, Fate[]> fates = new HashMap<>();

    /** Whether any packet arrives, why some do not, and the most labels that they carry on the way. */
    private record Fate(boolean arrives, @Nullable String loss, int labels) {
        static Fate lost(String reason) {
            return new Fate(false, reason, 1);
        }

        boolean circles() {
            return labels > IgpPaths.MAX_LABELS;
        }

        Fate and(Fate other, boolean arriving, int labelsBeneath) {
            return new Fate(arriving, loss != null ? loss : other.loss, Math.max(labels, other.labels + labelsBeneath));
        }
    }

    AlternateWalk(IgpPaths igp, Alternates alternates, BitSet dead) {
        this.igp = igp;
        this.alternates = alternates;
        this.dead = dead;
        network = igp.network();
    }

    /** Whether a router that had a way to the target has lost all its shortest next hops. */
    boolean stranded(int router, int target) {
        int arc = igp.toward(target).arcAt(router);
        return arc >= 0
                && isDead(arc)
                && Arrays.stream(igp.nextArcs(router, target)).allMatch(this::isDead);
    }

    /** Why some of a router's packets for a target are lost, if any are. */
    Optional<String> loss(int router, int target) {
        return Optional.ofNullable(
                fate(router, new DestinationLabel(target, true)).loss());
    }

    private Fate fate(int router, DestinationLabel label) {
        if (router == label.target()) {
            return ARRIVED;
        }
        Fate[] known =
                fates.computeIfAbsent(label, unused -> new Fate[network.nodes().size()]);
        if (known[router] != null) {
            return known[router];
        }
        known[router] = CIRCLING;
        Fate fate = null;
        for (int arc : igp.nextArcs(router, label.target())) {
            if (!isDead(arc)) {
                Fate next = fate(network.to(arc), label);
                fate = fate == null ? next : fate.and(next, fate.arrives() || next.arrives(), 0);
            }
        }
        fate = fate != null ? fate : repaired(router, label);
        // A circle holds only until the alternate that began it is told.
        known[router] = fate.circles() ? null : fate;
        return fate;
    }

    private Fate repaired(int router, DestinationLabel label) {
        String name = network.nodeName(router);
        if (!label.repairable()) {
            return Fate.lost("a repaired packet meets another failure at " + name + ", and repairs could loop there");
        }
        Optional<ProtectionGoal.Found<Alternate>> found = alternates.at(router, label.target());
        if (found.isEmpty()) {
            return Fate.lost(name + " loses every shortest next hop and has no alternate");
        }
        Alternate alternate = found.get().repair();
        if (isDead(alternate.arc())) {
            return Fate.lost(name + " loses its alternate as well as every shortest next hop");
        }
        Fate fate = follow(alternate, label.target(), !alternates.isLastResort(router, label.target()));
        if (fate.circles()) {
            alternates.makeLastResort(router, label.target());
            return follow(alternate, label.target(), false);
        }
        return fate;
    }

    private Fate follow(Alternate alternate, int target, boolean repairable) {
        int at = network.to(alternate.arc());
        int beneath = alternate.segments().size();
        Fate fate = ARRIVED;
        for (Alternate.Segment segment : alternate.segments()) {
            ArcPath strict = segment.strict();
            Fate next = strict != null ? fate(strict) : fate(at, new DestinationLabel(segment.end(), repairable));
            fate = fate.and(next, next.arrives(), beneath--);
            if (!fate.arrives() || fate.circles()) {
                return fate;
            }
            at = segment.end();
        }
        Fate last = fate(at, new DestinationLabel(target, repairable));
        return fate.and(last, last.arrives(), 0);
    }

    private Fate fate(ArcPath strict) {
        return strict.crosses(dead)
                ? Fate.lost("a repair's strict segment from " + network.nodeName(strict.source()) + " is down as well")
                : ARRIVED;
    }

    private boolean isDead(int arc) {
        return dead.get(Network.linkOf(arc));
    }
}
