package dev.switchback.router.internal.live;

import dev.switchback.control.BfdStatus;
import dev.switchback.control.ControlLoop;
import dev.switchback.control.SignalStatus;
import dev.switchback.control.internal.subnet.OnLinkRoutes;
import dev.switchback.control.plan.Port;
import dev.switchback.control.plan.RouterTables;
import dev.switchback.forwarding.Counters;
import dev.switchback.forwarding.Tables;
import dev.switchback.forwarding.Traffic;
import dev.switchback.forwarding.packet.Prefix;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;

/** Collects a router's state in two steps, so that the control thread does only the part that needs it. */
final class StateCollector {
    private static final int COUNTED_ENTRIES = 1000;

    private final ControlLoop loop;
    private final OpenPorts ports;
    private final RouterTables tables;
    private final List<BfdStatus> sessions;
    private final List<SignalStatus> signals;
    private final List<OnLinkRoutes.Neighbour> neighbours;
    private final BitSet lit = new BitSet();

    /** On the control loop's thread. */
    StateCollector(ControlAgent control, OpenPorts ports) {
        this.ports = ports;
        loop = control.loop;
        tables = loop.tables();
        sessions = loop.sessions();
        signals = loop.signals();
        neighbours = control.neighbours.known();
        IntStream.range(0, ports.size()).filter(control::isLit).forEach(lit::set);
    }

    /** On any thread. */
    RouterStatus finish() {
        Counters counters = loop.engine().counters();
        Map<String, Long> dropped = new TreeMap<>();
        counters.dropped().forEach((reason, count) -> dropped.put(reason.id(), count));
        Map<String, Long> others = new LinkedHashMap<>(loop.counters());
        others.put("icmp_sent", counters.icmpSent());
        others.put("icmp_suppressed", counters.icmpSuppressed());
        others.put("fragments", counters.fragments());
        Map<String, Boolean> up = new LinkedHashMap<>();
        signals.forEach(signal -> up.put(signal.name(), signal.up()));
        return new RouterStatus(
                counters.received(),
                counters.forwarded(),
                counters.punted(),
                dropped,
                others,
                IntStream.range(0, ports.size()).mapToObj(this::port).toList(),
                sessions.stream().map(StateCollector::session).toList(),
                up,
                neighbours.stream()
                        .map(each -> new RouterStatus.Neighbour(
                                tables.ports().get(each.port()).name(), each.address(), each.mac()))
                        .toList(),
                traffic(),
                counters.perPacket(),
                counters.program(),
                loop.engine().programFailure().map(Throwable::toString).orElse(null));
    }

    private RouterStatus.PortState port(int i) {
        Port port = tables.ports().get(i);
        return new RouterStatus.PortState(
                port.name(), port.mac(), port.mtu(), lit.get(i), ports.get(i).counters());
    }

    private static RouterStatus.Session session(BfdStatus status) {
        return new RouterStatus.Session(
                status.signal(),
                status.peer(),
                status.state().name().toLowerCase(Locale.ROOT),
                status.authenticated(),
                status.diagnostic(),
                status.transmitIntervalNs() / 1e6,
                status.detectionTimeNs() / 1e6,
                status.falls());
    }

    private Map<String, RouterStatus.Traffic> traffic() {
        Tables engine = loop.engine().tables();
        Map<String, RouterStatus.Traffic> traffic = new LinkedHashMap<>();
        BiConsumer<String, Traffic> add =
                (key, seen) -> traffic.put(key, new RouterStatus.Traffic(seen.packets(), seen.bytes()));
        tables.ilm().stream()
                .limit(COUNTED_ENTRIES)
                .forEach(entry -> add.accept(Integer.toString(entry.label()), engine.labelTraffic(entry.label())));
        tables.fec().stream()
                .limit(COUNTED_ENTRIES)
                .forEach(entry -> add.accept(
                        RouterStatus.key(entry),
                        engine.routeTraffic(Prefix.parse(entry.prefix()), entry.trafficClass())));
        return traffic;
    }
}
