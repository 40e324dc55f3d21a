package dev.switchback.planner.label.internal;

import dev.switchback.control.internal.plan.HardwareNeeds;
import dev.switchback.control.plan.Group;
import dev.switchback.control.plan.Signal;
import dev.switchback.planner.internal.Fallbacks;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Brings the routers within {@code max_bfd_sessions}, by giving up the sessions over the least useful paths at both of
 * their ends. A session on a link is never given up.
 */
final class SessionFitter {
    private final List<EditableTables> routers;
    private final Map<End, Place> places = new HashMap<>();
    private final List<BitSet> gone = new ArrayList<>();

    private record End(String address, int discriminator) {}

    private record Place(int node, int signal) {}

    SessionFitter(List<EditableTables> routers) {
        this.routers = routers;
        for (int node = 0; node < routers.size(); node++) {
            gone.add(new BitSet());
            EditableTables router = routers.get(node);
            for (int signal = 0; signal < router.signals.size(); signal++) {
                if (router.signals.get(signal).source() instanceof Signal.PathBfd session) {
                    places.put(new End(router.original.address(), session.discriminator()), new Place(node, signal));
                }
            }
        }
    }

    void fit(Fallbacks fallbacks) {
        if (routers.stream().allMatch(router -> router.limits.maxBfdSessions() == 0)) {
            return;
        }
        Map<Place, Double> worth = worth();
        for (int node = 0; node < routers.size(); node++) {
            fallbacks.add(Fallbacks.Kind.BFD_SESSIONS, choose(node, worth));
        }
        for (int node = 0; node < routers.size(); node++) {
            if (!gone.get(node).isEmpty()) {
                remove(routers.get(node), gone.get(node));
            }
        }
    }

    /** A session is worth most if it watches one of a group's two best legs, since those make the group protected. */
    private Map<Place, Double> worth() {
        Map<Place, Double> worth = new HashMap<>();
        for (int node = 0; node < routers.size(); node++) {
            for (Group group : routers.get(node).groups) {
                List<Group.Member> ranked = group.members().stream()
                        .sorted(EditableTables.BEST_FIRST)
                        .toList();
                for (int rank = 0; rank < ranked.size(); rank++) {
                    for (int signal : ranked.get(rank).leg().signals()) {
                        worth.merge(new Place(node, signal), 1.0 / (1 + rank), Math::max);
                    }
                }
            }
        }
        return worth;
    }

    private int choose(int node, Map<Place, Double> worth) {
        EditableTables router = routers.get(node);
        long excess = router.signals.stream().filter(HardwareNeeds::session).count()
                - gone.get(node).cardinality()
                - router.limits.maxBfdSessions();
        if (router.limits.maxBfdSessions() == 0 || excess <= 0) {
            return 0;
        }
        List<List<Place>> sessions = IntStream.range(0, router.signals.size())
                .filter(signal -> !gone.get(node).get(signal))
                .mapToObj(signal -> ends(new Place(node, signal)))
                .filter(ends -> !ends.isEmpty())
                .sorted(Comparator.comparingDouble(ends -> ends.stream()
                        .mapToDouble(end -> worth.getOrDefault(end, 0.0))
                        .sum()))
                .limit(excess)
                .toList();
        sessions.forEach(ends -> ends.forEach(end -> gone.get(end.node).set(end.signal)));
        return sessions.size();
    }

    private List<Place> ends(Place near) {
        return routers.get(near.node).signals.get(near.signal).source() instanceof Signal.PathBfd session
                ? Stream.concat(
                                Stream.of(near),
                                Stream.ofNullable(places.get(new End(session.peer(), session.peerDiscriminator()))))
                        .toList()
                : List.of();
    }

    /** A leg that nothing watches would swallow traffic, so it goes unless its group has no other. */
    private static void remove(EditableTables router, BitSet signals) {
        for (int position = 0; position < router.groups.size(); position++) {
            List<Group.Member> members = router.groups.get(position).members();
            IntPredicate watched =
                    member -> members.get(member).leg().signals().stream().noneMatch(signals::get);
            int best = members.stream()
                    .min(EditableTables.BEST_FIRST)
                    .map(members::indexOf)
                    .orElse(0);
            router.keepMembers(
                    position,
                    IntStream.range(0, members.size()).anyMatch(watched) ? watched : member -> member == best);
        }
        router.removeSignals(signals);
    }
}
