package dev.switchback.planner.verify;

import dev.switchback.control.plan.RouterTables;
import dev.switchback.control.plan.Signal;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Finds which BFD sessions over LSPs a scenario takes down, by walking their packets both ways. Immutable. */
final class PathSessions {
    private final List<Session> sessions = new ArrayList<>();
    private final Map<End, int[]> linksByEnd = new HashMap<>();
    private final List<End> alwaysDown = new ArrayList<>();
    private final LinkDependents dependents;

    private record End(int node, int signal) {}

    private record Session(End near, Signal.PathBfd outward, End far, Signal.PathBfd back) {
        boolean isUp(Walk.Context context) {
            return Walk.reachesPeer(context, near.node(), outward, far.node())
                    && Walk.reachesPeer(context, far.node(), back, near.node());
        }
    }

    PathSessions(Walk.Context intact) {
        dependents = new LinkDependents(intact.network.links().size());
        pair(intact.routers);
        for (int i = 0; i < sessions.size(); i++) {
            Session session = sessions.get(i);
            BitSet links = new BitSet();
            intact.situation.setTracker(new ScenarioSignals.Tracker() {
                @Override
                public void link(int link) {
                    links.set(link);
                }

                @Override
                public void session(int node, int signal) {
                    links.set(0, intact.network.links().size());
                }
            });
            if (!session.isUp(intact)) {
                alwaysDown.addAll(List.of(session.near(), session.far()));
            }
            int[] crossed = links.stream().toArray();
            linksByEnd.put(session.near(), crossed);
            linksByEnd.put(session.far(), crossed);
            for (int link : crossed) {
                dependents.add(link, i);
            }
        }
        intact.situation.setTracker(null);
    }

    /** The links whose failure may take a session down. */
    int[] linksOf(int node, int signal) {
        return linksByEnd.getOrDefault(new End(node, signal), new int[0]);
    }

    /** Marks the sessions that are down while these links are dead. */
    void apply(Walk.Context context, List<Integer> deadLinks) {
        alwaysDown.forEach(end -> context.situation.takeDownSession(end.node(), end.signal()));
        dependents.of(deadLinks).stream()
                .mapToObj(sessions::get)
                .filter(session -> !session.isUp(context))
                .forEach(session -> {
                    context.situation.takeDownSession(
                            session.near().node(), session.near().signal());
                    context.situation.takeDownSession(
                            session.far().node(), session.far().signal());
                });
    }

    private void pair(List<TableIndex> routers) {
        record Key(String address, int discriminator, String peer, int peerDiscriminator) {}
        Map<Key, Map.Entry<End, Signal.PathBfd>> waiting = new LinkedHashMap<>();
        for (int node = 0; node < routers.size(); node++) {
            RouterTables tables = routers.get(node).tables;
            for (int signal = 0; signal < tables.signals().size(); signal++) {
                if (tables.signals().get(signal).source() instanceof Signal.PathBfd end) {
                    Map.Entry<End, Signal.PathBfd> other = waiting.remove(
                            new Key(end.peer(), end.peerDiscriminator(), tables.address(), end.discriminator()));
                    if (other == null) {
                        waiting.put(
                                new Key(tables.address(), end.discriminator(), end.peer(), end.peerDiscriminator()),
                                Map.entry(new End(node, signal), end));
                    } else {
                        sessions.add(new Session(other.getKey(), other.getValue(), new End(node, signal), end));
                    }
                }
            }
        }
        waiting.values().forEach(unanswered -> alwaysDown.add(unanswered.getKey()));
    }
}
