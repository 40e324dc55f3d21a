package dev.switchback.control;

import dev.switchback.control.base.internal.LoopServices;
import dev.switchback.control.base.internal.Udp;
import dev.switchback.control.base.internal.UdpFlow;
import dev.switchback.control.bfd.BfdKey;
import dev.switchback.control.bfd.BfdTimers;
import dev.switchback.control.bfd.internal.BfdSession;
import dev.switchback.control.bfd.internal.BfdSessions;
import dev.switchback.control.internal.text.Spelling;
import dev.switchback.control.notice.internal.Flooding;
import dev.switchback.control.plan.InputException;
import dev.switchback.control.plan.RouterTables;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Keeps a BFD session for each signal that asks for one, and leaves running those that new tables do not change. */
final class Peerings {
    final BfdSessions sessions;

    private final ControlSettings.Builder settings;
    private final Installer installer;
    private final SignalBoard board;
    private final Flooding flooding;
    private final Map<String, BfdTimers> timersBySignal;
    private final Map<String, BfdKey> keysBySignal;
    private final BitSet sourcePorts = new BitSet();
    private final Map<Peering.Key, Peering> byKey = new HashMap<>();
    private final Map<String, Peering> bySignal = new HashMap<>();

    Peerings(
            LoopServices services,
            ControlSettings.Builder settings,
            Installer installer,
            SignalBoard board,
            Flooding flooding) {
        sessions = new BfdSessions(services, settings.graceNs, settings.adminDownIsFailure);
        this.settings = settings;
        this.installer = installer;
        this.board = board;
        this.flooding = flooding;
        timersBySignal = new HashMap<>(settings.timersBySignal);
        keysBySignal = new HashMap<>(settings.keysBySignal);
    }

    /** In the order of their signals. */
    Stream<Peering> all() {
        return board.all().map(signal -> bySignal.get(signal.name)).filter(Objects::nonNull);
    }

    int countDown() {
        return (int) all().filter(peering -> !peering.session.isUp()).count();
    }

    @Nullable
    Peering find(Peering.Key key) {
        return byKey.get(key);
    }

    Peering named(String signal) {
        Peering peering = bySignal.get(board.named(signal).name);
        if (peering == null) {
            throw new InputException(
                    "the signal " + Spelling.quote(signal) + " has no BFD session", "Name one that has");
        }
        return peering;
    }

    /**
     * Follows tables that the engine and the board already have. New sessions start as {@code start} says.
     *
     * @return the sessions of the changed signals
     */
    List<Peering> adopt(SignalChanges changes, Start start, IntPredicate lit, long nowNs) {
        Set<Peering.Key> wanted = changes.changed().stream()
                .flatMap(wire -> Stream.ofNullable(wire.session()))
                .map(SignalWiring.SessionPath::key)
                .collect(Collectors.toSet());
        for (SignalWiring.Wire wire : changes.outdated()) {
            Peering peering = bySignal.remove(wire.name());
            if (peering != null && !wanted.contains(peering.key)) {
                byKey.remove(peering.key);
                end(peering, nowNs);
            }
        }
        List<Peering> changed = new ArrayList<>();
        for (SignalWiring.Wire wire : changes.changed()) {
            SignalWiring.SessionPath path = wire.session();
            if (path != null) {
                LiveSignal signal = board.named(wire.name());
                Peering peering = byKey.computeIfAbsent(
                        path.key(), key -> open(path, signal, start, key.overLsp() || lit.test(key.port()), nowNs));
                bySignal.put(signal.name, peering);
                attach(peering, path, signal);
                changed.add(peering);
            }
        }
        return changed;
    }

    /** Passes a session's state on to its signal and its neighbour. */
    void follow(Peering peering, long nowNs) {
        if (peering.neighbour != null) {
            flooding.setLive(peering.neighbour, peering.session.isUp(), nowNs);
        }
        board.setSource(peering.signal, peering.session.isAlive(), nowNs);
    }

    /** Sends the sessions over LSPs that leave by a bundle over one of its members, given by that member's own session. */
    void steer(List<SignalWiring.Wire> overLsps, SignalWiring.SessionPath member) {
        for (SignalWiring.Wire wire : overLsps) {
            Peering peering = bySignal.get(wire.name());
            SignalWiring.SessionPath path = wire.session();
            if (peering != null && path != null) {
                peering.session.setFlow(peering.key.bfdFlow(
                        installer.hopById(member.hopId()), path.labels(), Peering.udpPort(peering.sourcePort)));
            }
        }
    }

    void setTimers(String signal, BfdTimers timers) {
        BfdSession session = named(signal).session;
        timersBySignal.put(signal, timers);
        session.setTimers(timers(signal));
    }

    void setKey(String signal, @Nullable BfdKey key) {
        named(signal).session.setKey(key);
        keysBySignal.compute(signal, (name, replaced) -> key);
    }

    private Peering open(SignalWiring.SessionPath path, LiveSignal signal, Start start, boolean lit, long nowNs) {
        Peering.Key key = path.key();
        int agreed = start == Start.UP && key.link() != RouterTables.NONE
                ? sessions.agreedDiscriminator(key.link(), key.member())
                : 0;
        int own = key.overLsp() ? key.discriminator() : agreed != 0 ? agreed : sessions.randomDiscriminator();
        int sourcePort = Peering.claimSourcePort(sourcePorts);
        UdpFlow flow = key.bfdFlow(installer.hopById(path.hopId()), path.labels(), Peering.udpPort(sourcePort));
        BfdSession session = sessions.add(
                flow, Udp.link(key.vlans()), key.peer().toBytes(), timers(signal.name), own, key.peerDiscriminator());
        if (start == Start.UP && (key.overLsp() || agreed != 0)) {
            session.beginUp(key.overLsp() ? key.peerDiscriminator() : agreed, nowNs);
        } else {
            session.begin(start != Start.COLD && lit, nowNs);
        }
        Peering peering = new Peering(key, session, sourcePort, signal);
        if (key.link() != RouterTables.NONE) {
            peering.neighbour = flooding.add(
                    key.noticeFlow(installer.hopById(path.hopId())), key.peer().toBytes(), session::key);
        }
        session.listen(timeNs -> follow(peering, timeNs));
        return peering;
    }

    private void attach(Peering peering, SignalWiring.SessionPath path, LiveSignal signal) {
        peering.signal = signal;
        peering.session.setFlow(peering.key.bfdFlow(
                installer.hopById(path.hopId()), path.labels(), Peering.udpPort(peering.sourcePort)));
        peering.session.setTimers(timers(signal.name));
        peering.session.setKey(keysBySignal.get(signal.name));
        if (peering.neighbour != null) {
            peering.neighbour.setFlow(peering.key.noticeFlow(installer.hopById(path.hopId())));
        }
    }

    private void end(Peering peering, long nowNs) {
        sessions.remove(peering.session, nowNs);
        sourcePorts.clear(peering.sourcePort);
        if (peering.neighbour != null) {
            flooding.remove(peering.neighbour, nowNs);
        }
    }

    private BfdTimers timers(String signal) {
        BfdTimers asked = timersBySignal.getOrDefault(signal, settings.bfd);
        long minNs = settings.device.timing().bfdMinIntervalNs();
        return new BfdTimers(
                Math.max(asked.transmitNs(), minNs), Math.max(asked.receiveNs(), minNs), asked.multiplier());
    }
}
