package dev.switchback.testbed.emulation;

import dev.switchback.control.plan.Network;
import dev.switchback.control.plan.Port;
import dev.switchback.testbed.internal.meter.Damage;
import dev.switchback.testbed.internal.meter.Probe;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.function.IntFunction;
import java.util.function.LongConsumer;
import java.util.stream.Stream;
import org.agrona.DirectBuffer;
import org.jspecify.annotations.Nullable;

/** All the routers and links of one run, and the order in which the routers take their turns. */
final class Fabric implements AutoCloseable {
    private static final int TURNS_PER_REPORT = 1024;

    final Ledger ledger;
    final Probe probe;
    final Batch batch = new Batch();
    final FramePool pool = new FramePool();
    final Wire[] wires;
    final Station[] stations;

    /** Gets the virtual time now and then. */
    LongConsumer progress = nowNs -> {};

    private final Wire[][] wiresIn;
    private final long[] shortestInNs;
    private final Agenda agenda;
    private final boolean stepwise;
    private long nowNs;
    private int turns;

    /**
     * Wires the network.
     *
     * @param stepwise whether no router may run ahead, which is slower and must give the same result
     * @param boxes makes each node's router, still switched off
     */
    Fabric(Setup setup, Ledger ledger, boolean stepwise, IntFunction<Box> boxes) {
        this.stepwise = stepwise;
        Network network = setup.plan.network();
        this.ledger = ledger;
        probe = setup.probe;
        int nodes = network.nodes().size();
        wires = new Wire[network.arcCount()];
        wiresIn = new Wire[nodes][];
        shortestInNs = new long[nodes];
        stations = new Station[nodes];
        agenda = new Agenda(nodes);
        for (int node = 0; node < nodes; node++) {
            wiresIn[node] = wiresInto(setup, node);
            shortestInNs[node] = Arrays.stream(wiresIn[node])
                    .mapToLong(wire -> wire.delayNs)
                    .min()
                    .orElse(Agenda.NEVER);
        }
        for (int node = 0; node < nodes; node++) {
            stations[node] = station(setup, node, boxes.apply(node));
        }
    }

    long nowNs() {
        return nowNs;
    }

    /** Handles everything that happens before a time. */
    void runUntil(long untilNs) {
        // Between calls the caller may have woken any router.
        for (Station station : stations) {
            agenda.set(station.node, station.nextNs());
        }
        while (agenda.firstNs() < untilNs) {
            if (Thread.currentThread().isInterrupted()) {
                throw new CancellationException("the emulation was interrupted");
            }
            if (++turns % TURNS_PER_REPORT == 0) {
                progress.accept(agenda.firstNs());
            }
            Station station = stations[agenda.firstSlot()];
            station.advance(stepwise ? agenda.firstNs() + 1 : Math.min(untilNs, horizonNs(station.node)));
            agenda.set(station.node, station.nextNs());
        }
        nowNs = untilNs;
    }

    void launch(Lane lane, long arrivalNs, long tag, DirectBuffer frame, int offset, int length) {
        if (lane.add(arrivalNs, tag, frame, offset, length)) {
            stations[lane.wire.to].expect(lane, arrivalNs);
            agenda.hasten(lane.wire.to, arrivalNs);
        }
    }

    /** Brings the links and the routers into line with the damage. */
    void impose(Damage damage) {
        for (Wire wire : wires) {
            wire.setLoss(damage.loss(wire.arc), nowNs);
        }
        for (Station station : stations) {
            boolean changed = station.box.setAlive(!damage.isDead(station.node), nowNs);
            for (Wire wire : wiresIn[station.node]) {
                changed |= station.box.setLight(wire.inPort, !damage.isDark(wire.arc), nowNs);
            }
            if (changed) {
                station.wake(nowNs);
            }
        }
    }

    @Override
    public void close() {
        Arrays.stream(stations).forEach(station -> station.box.close());
        pool.close();
    }

    /**
     * The soonest that a frame not yet sent could reach the router whose turn it is. A neighbour sends nothing before
     * its own next event, or before something that is sent from now on reaches it.
     */
    private long horizonNs(int node) {
        long firstNs = agenda.firstNs();
        long horizonNs = Agenda.NEVER;
        for (Wire wire : wiresIn[node]) {
            long sendsNs = Math.min(agenda.timeNs(wire.from), firstNs + shortestInNs[wire.from]);
            horizonNs = Math.min(horizonNs, sendsNs + wire.delayNs);
        }
        return horizonNs;
    }

    private Wire[] wiresInto(Setup setup, int node) {
        Network network = setup.plan.network();
        List<Port> ports = setup.plan.routers().get(node).ports();
        List<Wire> into = new ArrayList<>();
        int slot = Station.FIRST_LANE;
        for (int port = 0; port < ports.size(); port++) {
            if (setup.isWired(ports.get(port).link())) {
                int arc = Network.opposite(network.arcFrom(node, ports.get(port).link()));
                wires[arc] = new Wire(network, arc, port, slot, setup.settings, pool);
                slot = wires[arc].control.slot + 1;
                into.add(wires[arc]);
            }
        }
        return into.toArray(Wire[]::new);
    }

    private Station station(Setup setup, int node, Box box) {
        @Nullable Wire[] out = new Wire[setup.plan.routers().get(node).ports().size()];
        for (Wire wire : wiresIn[node]) {
            out[wire.inPort] = wires[Network.opposite(wire.arc)];
        }
        Lane[] lanes = Arrays.stream(wiresIn[node])
                .flatMap(wire -> Stream.of(wire.probes, wire.control).distinct())
                .toArray(Lane[]::new);
        Station station = new Station(node, this, box, setup.source(node), lanes, out);
        box.plugInto(station::transmit);
        return station;
    }
}
