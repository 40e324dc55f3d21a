package dev.switchback.planner.scheme.internal.mrtqos;

import dev.switchback.control.plan.Network;
import dev.switchback.planner.graph.ArcPath;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * The backups of each arc and the bandwidth that they hold. As in constraint (12), no two backups share bandwidth, so
 * any number of links may fail at once without overloading another.
 */
final class BackupReservations {
    /** A share of a load or a capacity below which a rate is rounding. */
    static final double NOISE = 1e-9;

    final Network network;
    final FailureModel failures;
    private final double[] loadsBps;
    private final double[] spareBps;
    private final List<Map<ArcPath, Double>> backups = new ArrayList<>();

    BackupReservations(Network network, FailureModel failures, double[] loadsBps) {
        this.network = network;
        this.failures = failures;
        this.loadsBps = loadsBps.clone();
        spareBps = new double[loadsBps.length];
        Arrays.setAll(spareBps, arc -> network.arc(arc).capacityBps() - loadsBps[arc]);
        IntStream.range(0, loadsBps.length).forEach(arc -> backups.add(new LinkedHashMap<>()));
    }

    /** Returns a copy with the same network and loads, and with nothing reserved. */
    BackupReservations blank() {
        return new BackupReservations(network, failures, loadsBps);
    }

    IntStream loadedArcs() {
        return IntStream.range(0, loadsBps.length).filter(arc -> loadsBps[arc] > 0);
    }

    double loadBps(int arc) {
        return loadsBps[arc];
    }

    /** Equation (19): what an arc is expected to discard with no backup. */
    double priority(int arc) {
        return failures.down(Network.linkOf(arc)) * loadsBps[arc];
    }

    double spareBps(int arc) {
        return spareBps[arc] > NOISE * network.arc(arc).capacityBps() ? spareBps[arc] : 0;
    }

    boolean hasSpare(int arc) {
        return spareBps(arc) > 0;
    }

    /** An arc's backups and their rates, in the order of reservation. */
    Map<ArcPath, Double> backups(int arc) {
        return Collections.unmodifiableMap(backups.get(arc));
    }

    /** Equation (4): the part of an arc's load that has no backup. */
    double uncoveredBps(int arc) {
        double leftBps = loadsBps[arc];
        for (double rateBps : backups.get(arc).values()) {
            leftBps -= rateBps;
        }
        return leftBps > NOISE * loadsBps[arc] ? leftBps : 0;
    }

    /** The most of an arc's uncovered load that fits on a path. */
    double roomBps(int arc, ArcPath path) {
        return path.arcs().mapToDouble(this::spareBps).reduce(uncoveredBps(arc), Math::min);
    }

    /** Reserves a rate, or as much of it as there is room for. */
    void reserve(int arc, ArcPath path, double wantedBps) {
        double rateBps = Math.min(wantedBps, roomBps(arc, path));
        if (rateBps > 0) {
            backups.get(arc).merge(path, rateBps, Double::sum);
            path.arcs().forEach(used -> spareBps[used] -= rateBps);
        }
    }

    /** The share of all load that has a backup; 1 if there is no load. */
    double reroutedFraction() {
        double totalBps = loadedArcs().mapToDouble(this::loadBps).sum();
        return totalBps == 0
                ? 1
                : 1 - loadedArcs().mapToDouble(this::uncoveredBps).sum() / totalBps;
    }

    /** The objective: equation (5), summed over the arcs. */
    double expectedDiscardedBps() {
        return loadedArcs().mapToDouble(this::expectedDiscardedBps).sum();
    }

    private double expectedDiscardedBps(int arc) {
        int link = Network.linkOf(arc);
        double lostBps = uncoveredBps(arc);
        for (Map.Entry<ArcPath, Double> backup : backups.get(arc).entrySet()) {
            lostBps += backup.getValue() * (1 - failures.survival(backup.getKey(), link));
        }
        return failures.down(link) * lostBps;
    }
}
