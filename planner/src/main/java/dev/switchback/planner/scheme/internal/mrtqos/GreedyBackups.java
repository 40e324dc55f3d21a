package dev.switchback.planner.scheme.internal.mrtqos;

import dev.switchback.control.plan.Network;
import dev.switchback.planner.graph.ArcPath;
import dev.switchback.planner.scheme.Budget;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;

/**
 * The heuristic, Algorithms 1 and 2. Arcs take turns by falling priority, and each reserves up to N backups, every one
 * the candidate that saves the most expected traffic. O(arcs N k hops) searches.
 */
final class GreedyBackups {
    private GreedyBackups() {}

    /**
     * Adds backups to what is already reserved. Once time is up, each further backup is simply the shortest.
     *
     * @return whether time sufficed
     */
    static boolean fill(BackupReservations book, MrtQosOptions settings, Budget budget) {
        List<Integer> arcs = book.loadedArcs()
                .boxed()
                .sorted(Comparator.<Integer>comparingDouble(book::priority)
                        .thenComparingDouble(book::loadBps)
                        .reversed())
                .toList();
        boolean inTime = true;
        for (int done = 0; done < arcs.size(); done++) {
            budget.progress("reserving backups", done, arcs.size());
            int arc = arcs.get(done);
            while (book.backups(arc).size() < settings.maxPaths() && book.uncoveredBps(arc) > 0) {
                inTime &= !budget.expired();
                BoundedPathSearch splicer = new BoundedPathSearch(book.network, settings, arc, book::hasSpare);
                Optional<ArcPath> best = best(book, arc, splicer, inTime ? settings.candidates() : 1);
                if (best.isEmpty()) {
                    break;
                }
                book.reserve(arc, best.get(), book.uncoveredBps(arc));
            }
        }
        return inTime;
    }

    /**
     * Picks the best candidate by equation (18), without the arc's own probability, which is the same for all. The
     * shorter path wins a tie.
     */
    private static Optional<ArcPath> best(BackupReservations book, int arc, BoundedPathSearch splicer, int candidates) {
        Optional<ArcPath> best = Optional.empty();
        double mostBps = 0;
        for (int i = 0; i < candidates; i++) {
            Optional<ArcPath> path = splicer.next();
            if (path.isEmpty()) {
                break;
            }
            double savedBps = book.roomBps(arc, path.get()) * book.failures.survival(path.get(), Network.linkOf(arc));
            if (savedBps > mostBps * (1 + BackupReservations.NOISE)) {
                mostBps = savedBps;
                best = path;
            }
        }
        return best;
    }
}
