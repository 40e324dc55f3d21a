package dev.switchback.planner.scheme.internal.standard;

import dev.switchback.control.plan.Devices;
import dev.switchback.planner.graph.ArcPath;
import dev.switchback.planner.internal.Fallbacks;
import dev.switchback.planner.scheme.internal.IgpPaths;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Keeps the alternates of LFA's family within each router's {@code max_push}. A list of segments that is too long becomes
 * a binding segment, if the routers on its way have room for another label. Failing that, the repair is one with fewer
 * segments, then one that avoids only the link, and last there is none. Not thread-safe.
 */
final class RepairFitter {
    final Fallbacks fallbacks = new Fallbacks();

    private final IgpPaths igp;
    private final ProtectionGoal protection;
    private final Devices devices;
    private final Set<ArcPath> bound = new HashSet<>();
    private final int[] bindingLabels;

    RepairFitter(IgpPaths igp, ProtectionGoal protection, @Nullable Devices devices) {
        this.igp = igp;
        this.protection = protection;
        this.devices = devices == null ? Devices.IDEAL : devices;
        bindingLabels = new int[igp.network().nodes().size()];
    }

    /** Whether a router's binding segments run to the destination, and take the place of its label. */
    boolean replacesDestinationLabel(int router) {
        return maxPush(router) == 1;
    }

    /** The repair of some next hops that avoids the most and fits. */
    Optional<ProtectionGoal.Found<Alternate>> widest(int router, int target, int[] arcs, Alternates.Finder finder) {
        Optional<ProtectionGoal.Found<Alternate>> best =
                protection.widest(arcs, target, avoided -> finder.find(router, target, avoided.links()));
        if (best.isEmpty() || fits(router, best.get().repair())) {
            return best;
        }
        AvoidedResources wanted = best.get().avoided();
        Optional<Alternate> binding = bind(router, target, best.get());
        if (binding.isPresent()) {
            fallbacks.add(Fallbacks.Kind.BINDING_SEGMENTS, 1);
            return Optional.of(new ProtectionGoal.Found<>(binding.get(), wanted));
        }
        Optional<ProtectionGoal.Found<Alternate>> lesser = protection.widest(
                arcs,
                target,
                avoided -> finder.find(router, target, avoided.links())
                        .filter(alternate -> fits(router, alternate))
                        .or(() -> Lfa.find(igp, router, target, avoided.links())));
        fallbacks.add(
                lesser.map(found -> found.avoided().equals(wanted)
                                ? Fallbacks.Kind.SHORTER_REPAIRS
                                : Fallbacks.Kind.LINK_PROTECTION)
                        .orElse(Fallbacks.Kind.GAPS),
                1);
        return lesser;
    }

    /** An ingress pushes the destination's label beneath the segments. */
    private boolean fits(int router, Alternate alternate) {
        return maxPush(router) == 0 || alternate.segments().size() < maxPush(router);
    }

    /** A strict path to where the last segment ends, from which the destination's own label is safe. */
    private Optional<Alternate> bind(int router, int target, ProtectionGoal.Found<Alternate> found) {
        List<Alternate.Segment> segments = found.repair().segments();
        int end = replacesDestinationLabel(router)
                ? target
                : segments.get(segments.size() - 1).end();
        ArcPath path = protection.around(router, found.avoided().links()).path(end);
        if (path.hops() == 1) {
            return Optional.of(new Alternate(path.arc(0), List.of()));
        }
        ArcPath strict = path.slice(1, path.hops());
        int[] routers =
                IntStream.rangeClosed(0, strict.hops()).map(strict::node).toArray();
        if (!bound.contains(strict)) {
            if (!Arrays.stream(routers).allMatch(this::hasRoom)) {
                return Optional.empty();
            }
            bound.add(strict);
            Arrays.stream(routers).forEach(node -> bindingLabels[node]++);
        }
        return Optional.of(new Alternate(path.arc(0), List.of(Alternate.Segment.along(strict))));
    }

    /** Room is kept for a label for each destination, and for the adjacency segments both ways on each link. */
    private boolean hasRoom(int node) {
        int maxIlm = devices.of(node).limits().maxIlm();
        int adjacencies = maxPush(node) == 1 ? 0 : 2 * igp.network().degree(node);
        return maxIlm == 0 || bindingLabels.length + adjacencies + bindingLabels[node] < maxIlm;
    }

    private int maxPush(int router) {
        return devices.of(router).limits().maxPush();
    }
}
