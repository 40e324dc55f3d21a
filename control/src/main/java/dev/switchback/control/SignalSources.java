package dev.switchback.control;

import dev.switchback.control.base.internal.LoopCounter;
import dev.switchback.control.base.internal.LoopServices;
import dev.switchback.control.base.internal.Timer;
import dev.switchback.control.base.internal.Udp;
import dev.switchback.control.notice.internal.Flooding;
import dev.switchback.control.plan.RouterTables;
import dev.switchback.forwarding.packet.IpAddress;
import java.util.BitSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Predicate;
import org.agrona.DirectBuffer;

/** Connects each signal to what drives it: a port's light, a BFD session, or what is known of a link. */
final class SignalSources {
    final Flooding flooding;
    final Peerings peerings;

    private final LoopServices services;
    private final SignalBoard board;
    private final long losDelayNs;
    private final BitSet dark = new BitSet();
    private final Map<Integer, Timer> fading = new HashMap<>();
    private SignalWiring wiring = SignalWiring.EMPTY;
    private boolean linksChanged;

    SignalSources(LoopServices services, ControlSettings.Builder settings, Installer installer, SignalBoard board) {
        this.services = services;
        this.board = board;
        losDelayNs = settings.device.timing().losDelayNs();
        flooding = new Flooding(services, settings.device.timing().noticeDelayNs(), this::linkChanged);
        peerings = new Peerings(services, settings, installer, board, flooding);
    }

    /** The state in which each new signal starts. */
    Predicate<SignalWiring.Wire> startsUp(SignalChanges changes, Start start) {
        return wire -> {
            if (wire.noticeOf() != RouterTables.NONE) {
                boolean cold = start == Start.COLD && changes.next().announcers.containsKey(wire.noticeOf());
                return flooding.isUp(wire.noticeOf()) && !cold;
            }
            if (wire.session() == null) {
                return isLit(wire.port());
            }
            Peering.Key key = wire.session().key();
            Peering running = peerings.find(key);
            return running != null
                    ? running.session.isAlive()
                    : start != Start.COLD && (key.overLsp() || isLit(key.port()));
        };
    }

    /** Follows tables that the engine and the board already have. Unchanged signals cost nothing. */
    void adopt(SignalChanges changes, Start start, long nowNs) {
        wiring = changes.next();
        List<Peering> changed = peerings.adopt(changes, start, this::isLit, nowNs);
        for (Peering peering : changed) {
            LiveSignal signal = peering.signal;
            if (signal.wire.announces()) {
                signal.observer = timeNs -> announce(peering.key.port(), timeNs);
            }
        }
        if (changes.linksChanged()) {
            flooding.configure(
                    IpAddress.parse(wiring.address).toInt(), wiring.noticeHops, new HashSet<>(wiring.links), nowNs);
        }
        for (Peering peering : changed) {
            peerings.follow(peering, nowNs);
            peering.signal.observer.accept(nowNs);
        }
        for (int port = 0; changes.linksChanged() && port < wiring.links.size(); port++) {
            announce(port, nowNs);
        }
        for (SignalWiring.Wire wire : changes.changed()) {
            if (wire.session() == null) {
                boolean up = wire.port() == RouterTables.NONE ? flooding.isUp(wire.noticeOf()) : isLit(wire.port());
                board.setSource(board.named(wire.name()), up, nowNs);
            }
        }
    }

    /** Takes a punted datagram that starts its buffer. */
    void receive(int port, long link, FrameKind kind, DirectBuffer datagram, int length, long nowNs) {
        int payloadLength = Udp.payloadLength(datagram, 0, length);
        if (payloadLength == Udp.ABSENT || !isLit(port)) {
            services.counters().count(isLit(port) ? LoopCounter.BAD_DATAGRAM : LoopCounter.WRONG_PORT);
        } else if (kind == FrameKind.BFD) {
            peerings.sessions.receive(port, link, datagram, payloadLength, nowNs);
        } else {
            flooding.receive(port, datagram, payloadLength, nowNs);
        }
    }

    void setCarrier(int port, boolean light, long nowNs) {
        Objects.checkIndex(port, wiring.links.size());
        Timer delay = fading.computeIfAbsent(port, unused -> Timer.of(timeNs -> setLight(port, false, timeNs)));
        if (light || losDelayNs == 0) {
            services.timers().cancel(delay);
            setLight(port, light, nowNs);
        } else if (isLit(port) && !delay.scheduled()) {
            services.timers().schedule(delay, nowNs + losDelayNs);
        }
    }

    boolean settled() {
        return flooding.settled() && fading.values().stream().noneMatch(Timer::scheduled);
    }

    /** Whether the links known to be down have changed since the last call. */
    boolean takeLinksChanged() {
        boolean changed = linksChanged;
        linksChanged = false;
        return changed;
    }

    private void setLight(int port, boolean light, long nowNs) {
        if (isLit(port) == light || port >= wiring.links.size()) {
            return;
        }
        dark.set(port, !light);
        for (SignalWiring.Wire wire : wiring.onPort(port)) {
            if (wire.session() == null) {
                board.setSource(board.named(wire.name()), light, nowNs);
            }
        }
        announce(port, nowNs);
        for (SignalWiring.Wire wire : wiring.onPort(port)) {
            if (wire.session() != null) {
                peerings.named(wire.name()).session.setLight(light, nowNs);
            }
        }
    }

    /** Announces the state of a port's link, if it has one and that is news. */
    private void announce(int port, long nowNs) {
        int link = wiring.links.get(port);
        SignalWiring.Bundle bundle = wiring.bundles.get(link);
        if (bundle != null && !bundle.members().isEmpty()) {
            List<SignalWiring.Wire> live = bundle.members().stream()
                    .filter(member -> board.named(member.name()).isUp())
                    .toList();
            boolean up = live.size() >= bundle.minLinks();
            if (!live.isEmpty()) {
                peerings.steer(
                        bundle.overLsps(), Objects.requireNonNull(live.get(0).session()));
            }
            flooding.announce(link, up, nowNs);
        } else if (link != RouterTables.NONE) {
            String announcer = wiring.announcers.get(link);
            flooding.announce(
                    link,
                    announcer == null ? isLit(port) : board.named(announcer).isUp(),
                    nowNs);
        }
    }

    private void linkChanged(int link, boolean up, long nowNs) {
        linksChanged = true;
        for (SignalWiring.Wire wire : wiring.followingNoticesOf(link)) {
            board.setSource(board.named(wire.name()), up, nowNs);
        }
    }

    private boolean isLit(int port) {
        return !dark.get(port);
    }
}
