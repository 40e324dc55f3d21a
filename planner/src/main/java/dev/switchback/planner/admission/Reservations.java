package dev.switchback.planner.admission;

import dev.switchback.control.plan.Network;
import dev.switchback.planner.graph.ArcPath;
import dev.switchback.planner.graph.ShortestTree;
import dev.switchback.planner.graph.internal.EdgeConnectivity;
import dev.switchback.planner.internal.Components;
import dev.switchback.planner.scheme.SchemeOptions;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * A network's bandwidth reservations, as LSPs come and go. No single cut can overload a link.
 *
 * <pre>{@code
 * Reservations reservations = Reservations.of(network, "backtracking", Map.of("backtrack", "1"));
 * if (reservations.admit(source, target, 100e6) instanceof Admission.Booking lsp) {
 *     reservations.release(lsp);
 * }
 * }</pre>
 *
 * <p>Not thread-safe.
 */
public final class Reservations {
    private final Network network;
    private final AdmissionMethod method;
    private final ReservedBandwidth state;
    private final BitSet excused;
    private final Components parts;
    private final Map<Long, Admission.Booking> booked = new HashMap<>();
    private long nextId;

    Reservations(Network network, AdmissionMethod method) {
        this.network = network;
        this.method = method;
        state = new ReservedBandwidth(network, method.kind() != AdmissionMethod.Kind.SPF);
        excused = method.allowBridges() ? EdgeConnectivity.weakLinks(network, 1) : new BitSet();
        parts = new Components(network, new BitSet());
    }

    /** An empty network under {@code backtracking}, {@code disjoint-spf} or {@code disjoint-ewspf}, with that scheme's options. */
    public static Reservations of(Network network, String scheme, Map<String, String> options) {
        return new Reservations(network, AdmissionMethod.named(scheme, new SchemeOptions(options)));
    }

    /** Reserves a primary and its backups, the rate rounded up to a whole bit/s; or refuses, and changes nothing. */
    public Admission admit(int source, int target, double rateBps) {
        if (source == target || !(rateBps > 0)) {
            throw new IllegalArgumentException(
                    "a request joins two nodes at a rate above 0: " + source + " to " + target + " at " + rateBps);
        }
        if (!parts.joins(source, target)) {
            return Admission.Refusal.NO_PATH;
        }
        long rate = (long) Math.ceil(rateBps);
        Optional<ArcPath> primary = primary(source, target, rate);
        if (primary.isEmpty()) {
            return Admission.Refusal.NO_ROOM_FOR_PRIMARY;
        }
        Optional<List<Admission.Backup>> backups =
                backups(primary.get(), state.backupCosts(primary.get(), rate, method.fullSharing()));
        if (backups.isEmpty()) {
            double[] boundless = new double[network.arcCount()];
            return backups(primary.get(), boundless).isEmpty()
                    ? Admission.Refusal.NO_DISJOINT_PATH
                    : Admission.Refusal.NO_ROOM_FOR_BACKUP;
        }
        Admission.Booking booking = new Admission.Booking(nextId++, primary.get(), rate, backups.get());
        booked.put(booking.id(), booking);
        state.add(booking, 1);
        return booking;
    }

    /** Gives back what a booking of these reservations holds. A second release is an {@link IllegalArgumentException}. */
    public void release(Admission.Booking booking) {
        if (!booked.remove(booking.id(), booking)) {
            throw new IllegalArgumentException("booking " + booking.id() + " is not held here");
        }
        state.add(booking, -1);
    }

    /** What the primaries hold on an arc. */
    public long primaryBps(int arc) {
        return state.primaryBps(arc);
    }

    /** What is held on an arc for backups. */
    public long backupBps(int arc) {
        return state.backupBps(arc);
    }

    /** Both, over all arcs. */
    public long reservedBps() {
        return state.totalBps();
    }

    Network network() {
        return network;
    }

    private Optional<ArcPath> primary(int source, int target, long rateBps) {
        if (method.kind() != AdmissionMethod.Kind.SPF) {
            return WidestShortestPath.find(network, state, source, target, rateBps);
        }
        ShortestTree tree = ShortestTree.from(
                network,
                source,
                arc -> state.residualBps(arc) < rateBps ? Double.POSITIVE_INFINITY : state.residualCost(arc));
        return tree.reaches(target) ? Optional.of(tree.path(target)) : Optional.empty();
    }

    private Optional<List<Admission.Backup>> backups(ArcPath primary, double[] costs) {
        BackupGraph graph = new BackupGraph(network, primary, costs, excused);
        return method.kind() == AdmissionMethod.Kind.LOCAL ? graph.local(method.maxBacktracking()) : graph.endToEnd();
    }
}
