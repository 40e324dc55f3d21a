package dev.switchback.control;

import dev.switchback.control.internal.plan.Legs;
import dev.switchback.control.plan.Port;
import dev.switchback.control.plan.RouterTables;
import dev.switchback.control.plan.Signal;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.agrona.collections.Int2IntHashMap;
import org.jspecify.annotations.Nullable;

/** What drives each signal of one version of the tables, indexed by port and by link. Immutable. */
final class SignalWiring {
    static final SignalWiring EMPTY =
            new SignalWiring(TableIds.EMPTY, ControlSettings.builder().start(Start.MANUAL));

    /** In the order of the tables. */
    final List<Wire> wires = new ArrayList<>();

    final String address;
    final int noticeHops;

    /** By port, its link or {@link RouterTables#NONE}. */
    final List<Integer> links;

    /** By link, the name of the signal that announces it. A link that has none goes by its light. */
    final Map<Integer, String> announcers = new HashMap<>();

    /** By link, the bundles that end here. Each is announced by how many of its members are up. */
    final Map<Integer, Bundle> bundles = new HashMap<>();

    final PuntQueues.Gates gates;

    private final Int2IntHashMap positionById = new Int2IntHashMap(RouterTables.NONE);
    private final Map<Integer, List<Wire>> byPort = new HashMap<>();
    private final Map<Integer, List<Wire>> byNotice = new HashMap<>();

    /**
     * One signal, restated so that it is equal in two versions of the tables unless it has changed.
     *
     * @param port the port whose light bears on it, or {@link RouterTables#NONE}
     * @param noticeOf the link whose notices it follows, or {@link RouterTables#NONE}
     * @param session its BFD session, or null
     * @param announces whether its changes are announced as those of its session's link
     */
    record Wire(
            String name,
            int id,
            long holdOffNs,
            long waitToRestoreNs,
            boolean revertive,
            int port,
            int noticeOf,
            @Nullable SessionPath session,
            boolean announces) {}

    /** A bundle's minimum, the BFD signals of its members, and the sessions over LSPs that leave by it. */
    record Bundle(int minLinks, List<Wire> members, List<Wire> overLsps) {}

    /** A BFD session, and the way by which its packets leave. */
    record SessionPath(Peering.Key key, int hopId, List<Integer> labels) {}

    SignalWiring(TableIds ids, ControlSettings.Builder settings) {
        RouterTables tables = ids.tables;
        address = tables.address();
        noticeHops = tables.noticeHops();
        links = tables.ports().stream().map(Port::link).toList();
        gates = new PuntQueues.Gates(tables);
        for (Signal signal : tables.signals()) {
            Wire wire = wire(ids, signal, ids.signalIds[wires.size()], settings);
            positionById.put(wire.id(), wires.size());
            wires.add(wire);
            if (wire.session() != null) {
                addToBundle(tables.ports().get(portOf(tables, signal)), wire);
            }
            if (wire.port() != RouterTables.NONE) {
                byPort.computeIfAbsent(wire.port(), port -> new ArrayList<>()).add(wire);
            } else if (wire.noticeOf() != RouterTables.NONE) {
                byNotice.computeIfAbsent(wire.noticeOf(), link -> new ArrayList<>())
                        .add(wire);
            }
        }
    }

    int positionOf(int signalId) {
        return positionById.get(signalId);
    }

    List<Wire> onPort(int port) {
        return byPort.getOrDefault(port, List.of());
    }

    List<Wire> followingNoticesOf(int link) {
        return byNotice.getOrDefault(link, List.of());
    }

    private void addToBundle(Port port, Wire wire) {
        if (port.minLinks() > 0) {
            Bundle bundle = bundles.computeIfAbsent(
                    port.link(), unused -> new Bundle(port.minLinks(), new ArrayList<>(), new ArrayList<>()));
            (wire.port() == RouterTables.NONE ? bundle.overLsps() : bundle.members()).add(wire);
        }
    }

    private Wire wire(TableIds ids, Signal signal, int id, ControlSettings.Builder settings) {
        if (signal.source() instanceof Signal.Notice notice) {
            // A notice has been through the settings' timers at the router that sent it.
            return new Wire(
                    signal.name(),
                    id,
                    signal.holdOffNs(),
                    signal.waitToRestoreNs(),
                    true,
                    RouterTables.NONE,
                    notice.link(),
                    null,
                    false);
        }
        Peering.Key key = settings.start == Start.MANUAL ? null : Peering.Key.of(ids.tables, signal);
        List<Integer> labels = signal.source() instanceof Signal.PathBfd bfd ? bfd.labels() : List.of();
        return new Wire(
                signal.name(),
                id,
                settings.holdOffNs.orElse(signal.holdOffNs()),
                settings.waitToRestoreNs.orElse(signal.waitToRestoreNs()),
                settings.revertive,
                key == null ? portOf(ids.tables, signal) : key.port(),
                RouterTables.NONE,
                key == null ? null : new SessionPath(key, ids.hopIds.get(Legs.sessionHop(signal)), labels),
                key != null
                        && key.link() != RouterTables.NONE
                        && (announcers.putIfAbsent(key.link(), signal.name()) == null
                                || ids.tables.ports().get(key.port()).minLinks() > 0));
    }

    /** The port of a signal that is no notice. */
    static int portOf(RouterTables tables, Signal signal) {
        return signal.source() instanceof Signal.Carrier carrier
                ? carrier.port()
                : tables.nextHops().get(Legs.sessionHop(signal)).port();
    }
}
