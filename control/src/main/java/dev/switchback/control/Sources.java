package dev.switchback.control;

import dev.switchback.control.base.internal.Counter;
import dev.switchback.control.base.internal.Services;
import dev.switchback.control.base.internal.Timer;
import dev.switchback.control.base.internal.Udp;
import dev.switchback.control.notice.internal.Flooding;
import dev.switchback.control.plan.Port;
import dev.switchback.control.plan.RouterTables;
import dev.switchback.control.plan.Signal;
import dev.switchback.forwarding.packet.IpAddress;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.agrona.DirectBuffer;

/** Connects each signal to what drives it: a port's light, a BFD session, or what is known of a link. */
final class Sources {
    final Flooding flooding;
    final Peerings peerings;

    private final Services services;
    private final SignalBoard board;
    private final boolean manual;
    private final long losDelayNs;
    private final BitSet dark = new BitSet();
    private final Map<Integer, Timer> fading = new HashMap<>();
    private final Map<Integer, List<LiveSignal>> byLight = new HashMap<>();
    private final Map<Integer, List<LiveSignal>> byLink = new HashMap<>();
    /** The signal that speaks for each of the router's links. One that has none goes by its light. */
    private final Map<Integer, LiveSignal> speakers = new HashMap<>();

    private RouterTables tables = Layout.EMPTY.tables;
    private boolean linksChanged;

    Sources(Services services, ControlSettings.Builder settings, Installer installer, SignalBoard board) {
        this.services = services;
        this.board = board;
        manual = settings.start == Start.MANUAL;
        losDelayNs = settings.device.timing().losDelayNs();
        flooding = new Flooding(services, settings.device.timing().noticeDelayNs(), this::linkChanged);
        peerings = new Peerings(services, settings, installer, board, flooding);
    }

    /** The state in which each signal of new tables starts. */
    Predicate<Signal> startsUp(RouterTables next, Start start) {
        Set<Integer> coldLinks = new HashSet<>();
        for (Signal signal : next.signals()) {
            if (start == Start.COLD && signal.source() instanceof Signal.LinkBfd) {
                coldLinks.add(next.ports().get(portOf(next, signal.source())).link());
            }
        }
        return signal -> {
            if (signal.source() instanceof Signal.Notice notice) {
                return flooding.isUp(notice.link()) && !coldLinks.contains(notice.link());
            }
            Peering.Key key = manual ? null : Peering.Key.of(next, signal);
            Peering running = key == null ? null : peerings.find(key);
            if (running != null) {
                return running.session.isAlive();
            }
            boolean lit = (key != null && key.overLsp()) || isLit(portOf(next, signal.source()));
            return lit && (key == null || start != Start.COLD);
        };
    }

    /** Follows tables that the engine and the board already have. */
    void adopt(RouterTables next, Start start, long nowNs) {
        tables = next;
        byLight.clear();
        byLink.clear();
        speakers.clear();
        for (LiveSignal signal : board.all()) {
            Signal.Source source = next.signals().get(signal.position).source();
            if (source instanceof Signal.Notice notice) {
                byLink.computeIfAbsent(notice.link(), link -> new ArrayList<>()).add(signal);
            } else if (manual || source instanceof Signal.Carrier) {
                byLight.computeIfAbsent(portOf(next, source), port -> new ArrayList<>())
                        .add(signal);
            }
        }
        if (!manual) {
            peerings.adopt(next, start, this::isLit, nowNs);
        }
        for (Peering peering : peerings.all()) {
            int link = peering.key.link();
            LiveSignal signal = peering.signal;
            if (link != RouterTables.NONE && speakers.putIfAbsent(link, signal) == null) {
                signal.observer = timeNs -> flooding.announce(link, signal.isUp(), timeNs);
            }
        }
        int address = IpAddress.parse(next.address()).toInt();
        flooding.configure(
                address,
                next.noticeHops(),
                next.ports().stream().map(Port::link).collect(Collectors.toSet()),
                nowNs);
        refresh(nowNs);
    }

    /** Takes a punted datagram that starts its buffer. */
    void receive(int port, FrameKind kind, DirectBuffer datagram, int length, long nowNs) {
        int payloadLength = Udp.payloadLength(datagram, 0, length);
        if (payloadLength == Udp.ABSENT || !isLit(port)) {
            services.counters().count(isLit(port) ? Counter.BAD_DATAGRAM : Counter.WRONG_PORT);
        } else if (kind == FrameKind.BFD) {
            peerings.sessions.receive(port, datagram, payloadLength, nowNs);
        } else {
            flooding.receive(port, datagram, payloadLength, nowNs);
        }
    }

    void setCarrier(int port, boolean light, long nowNs) {
        Objects.checkIndex(port, tables.ports().size());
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

    private void refresh(long nowNs) {
        for (Peering peering : peerings.all()) {
            peerings.follow(peering, nowNs);
            peering.signal.observer.accept(nowNs);
        }
        for (int port = 0; port < tables.ports().size(); port++) {
            followLight(port, nowNs);
        }
        for (LiveSignal signal : board.all()) {
            if (tables.signals().get(signal.position).source() instanceof Signal.Notice notice) {
                board.setSource(signal, flooding.isUp(notice.link()), nowNs);
            }
        }
    }

    private void setLight(int port, boolean light, long nowNs) {
        if (isLit(port) != light && port < tables.ports().size()) {
            dark.set(port, !light);
            followLight(port, nowNs);
            for (Peering peering : peerings.all()) {
                if (peering.key.port() == port) {
                    peering.session.setLight(light, nowNs);
                }
            }
        }
    }

    private void followLight(int port, long nowNs) {
        byLight.getOrDefault(port, List.of()).forEach(signal -> board.setSource(signal, isLit(port), nowNs));
        int link = tables.ports().get(port).link();
        if (link != RouterTables.NONE && !speakers.containsKey(link)) {
            flooding.announce(link, isLit(port), nowNs);
        }
    }

    private void linkChanged(int link, boolean up, long nowNs) {
        linksChanged = true;
        byLink.getOrDefault(link, List.of()).forEach(signal -> board.setSource(signal, up, nowNs));
    }

    private boolean isLit(int port) {
        return !dark.get(port);
    }

    /** The port of a source that is no notice. */
    static int portOf(RouterTables tables, Signal.Source source) {
        return source instanceof Signal.Carrier carrier
                ? carrier.port()
                : tables.nextHops().get(Peering.hopOf(source)).port();
    }
}
