package dev.switchback.planner.scheme.internal.mrtqos;

import dev.switchback.control.plan.Network;
import dev.switchback.planner.graph.ArcPath;
import dev.switchback.planner.scheme.Problem;
import dev.switchback.planner.scheme.Solution;
import dev.switchback.planner.scheme.internal.DeclaredLosses;
import java.util.BitSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;

/**
 * Declares the demands that the planned scenarios lose although they have a path. Traffic over a backup's rate limit is
 * not among them: the limit drops it by design, and {@code rerouted_fraction} tells how much.
 */
final class MrtQosLosses {
    private final BackupReservations book;
    private final MrtQosOptions settings;
    private final Network network;
    private final Map<Integer, String> whyBare = new HashMap<>();

    MrtQosLosses(BackupReservations book, MrtQosOptions settings) {
        this.book = book;
        this.settings = settings;
        network = book.network;
    }

    void declare(Problem problem, BaseTraffic base, Solution solution) {
        for (int index = 0; index < problem.scenarios().size(); index++) {
            BitSet dead = problem.scenarios().get(index).deadLinks();
            DeclaredLosses losses = new DeclaredLosses(problem, solution, index);
            Set<Integer> declared = new HashSet<>();
            dead.stream()
                    .flatMap(link -> IntStream.of(2 * link, 2 * link + 1))
                    .filter(arc -> !base.demandsOn(arc).isEmpty())
                    .forEach(arc -> whyLost(arc, dead).ifPresent(reason -> {
                        for (int demand : base.demandsOn(arc)) {
                            if (declared.add(demand)) {
                                losses.declare(demand, reason);
                            }
                        }
                    }));
        }
    }

    /** A router steps past a backup whose first link is dead, but cannot see a cut further along. */
    private Optional<String> whyLost(int arc, BitSet dead) {
        Set<ArcPath> backups = book.backups(arc).keySet();
        if (backups.isEmpty()) {
            return Optional.of(whyBare.computeIfAbsent(arc, this::whyBare));
        }
        if (backups.stream().allMatch(path -> path.crosses(dead))) {
            return Optional.of("every backup of " + name(arc) + " is cut too");
        }
        if (backups.stream().anyMatch(path -> !dead.get(Network.linkOf(path.arc(0))) && path.crosses(dead))) {
            return Optional.of("a backup of " + name(arc) + " is cut beyond its first hop");
        }
        return Optional.empty();
    }

    private String whyBare(int arc) {
        if (book.loadBps(arc) == 0) {
            return name(arc) + " has no load to reserve for";
        }
        if (new BoundedPathSearch(network, settings, arc, any -> true).next().isEmpty()) {
            return "no way around " + name(arc) + " is within the bounds on hops and delay";
        }
        if (new BoundedPathSearch(network, settings, arc, book::hasSpare).next().isEmpty()) {
            return "no backup of " + name(arc) + " has bandwidth left";
        }
        return "every candidate backup of " + name(arc) + " fails whenever that link does";
    }

    private String name(int arc) {
        return network.linkName(Network.linkOf(arc)) + " from " + network.nodeName(network.from(arc));
    }
}
