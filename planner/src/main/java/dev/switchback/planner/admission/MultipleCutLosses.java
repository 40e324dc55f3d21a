package dev.switchback.planner.admission;

import dev.switchback.control.plan.Network;
import dev.switchback.planner.graph.ArcPath;
import dev.switchback.planner.graph.ShortestTree;
import dev.switchback.planner.scheme.Problem;
import dev.switchback.planner.scheme.Solution;
import dev.switchback.planner.scheme.internal.DeclaredLosses;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * Follows each booking down its primary and through its backups, to find the demands that several cuts at once lose. It
 * reasons from the bookings and never reads a table, so that the verifier can find the tables wrong.
 */
final class MultipleCutLosses {
    private static final String REASON = "the backups are for one cut at a time";

    private final Problem problem;
    private final Network network;
    private final Map<Integer, Admission.Booking> byDemand;
    private final int noticeHops;

    MultipleCutLosses(Problem problem, Map<Integer, Admission.Booking> byDemand, int noticeHops) {
        this.problem = problem;
        this.byDemand = byDemand;
        this.noticeHops = noticeHops;
        network = problem.network();
    }

    void declare(Solution solution) {
        for (int index = 0; index < problem.scenarios().size(); index++) {
            problem.budget()
                    .progress("checking scenarios", index, problem.scenarios().size());
            BitSet dead = problem.scenarios().get(index).deadLinks();
            if (dead.cardinality() > 1) {
                Cuts cuts = new Cuts(dead);
                DeclaredLosses losses = new DeclaredLosses(problem, solution, index);
                byDemand.forEach((demand, booking) -> {
                    if (booking.primary().crosses(dead) && cuts.lose(booking, 0)) {
                        losses.declare(demand, REASON);
                    }
                });
            }
        }
    }

    /** The dead links of one scenario, and who has heard of them. */
    private final class Cuts {
        private final BitSet dead;
        private final Map<Integer, ShortestTree> hopsFrom = new HashMap<>();

        Cuts(BitSet dead) {
            this.dead = dead;
        }

        /** Whether any of the traffic that reaches this hop of the primary is lost. */
        boolean lose(Admission.Booking booking, int hop) {
            ArcPath primary = booking.primary();
            if (hop == primary.hops()) {
                return false;
            }
            List<Admission.Backup> own = booking.backups().stream()
                    .filter(backup -> backup.hop() - backup.backtracking() == hop)
                    .toList();
            List<Admission.Backup> called = own.stream()
                    .filter(backup -> knows(primary.node(hop), Network.linkOf(primary.arc(backup.hop()))))
                    .toList();
            if (called.isEmpty() && !dead.get(Network.linkOf(primary.arc(hop)))) {
                return lose(booking, hop + 1);
            }
            // A backup has bandwidth for its own links alone, so it serves only if no other backup is called for.
            List<ArcPath> usable = own.stream()
                    .map(Admission.Backup::path)
                    .filter(path -> !dead.get(Network.linkOf(path.arc(0)))
                            && called.stream().allMatch(backup -> backup.path().equals(path)))
                    .toList();
            return usable.isEmpty()
                    || usable.stream()
                            .anyMatch(path -> path.crosses(dead) || lose(booking, hopOf(primary, path.target())));
        }

        private boolean knows(int router, int link) {
            return dead.get(link) && (isNear(network.from(2 * link), router) || isNear(network.to(2 * link), router));
        }

        private boolean isNear(int origin, int router) {
            ShortestTree tree = hopsFrom.computeIfAbsent(
                    origin,
                    unused -> ShortestTree.from(
                            network, origin, arc -> dead.get(Network.linkOf(arc)) ? Double.POSITIVE_INFINITY : 1));
            return tree.reaches(router) && tree.distance(router) <= noticeHops;
        }

        private static int hopOf(ArcPath primary, int router) {
            return IntStream.rangeClosed(0, primary.hops())
                    .filter(hop -> primary.node(hop) == router)
                    .findFirst()
                    .orElseThrow();
        }
    }
}
