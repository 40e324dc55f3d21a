package dev.switchback.forwarding;

import static org.assertj.core.api.Assertions.assertThat;

import dev.switchback.forwarding.NaiveRouter.Hop;
import dev.switchback.forwarding.NaiveRouter.Route;
import dev.switchback.forwarding.NaiveRouter.Way;
import dev.switchback.forwarding.hash.FlowHash;
import dev.switchback.forwarding.packet.IpAddress;
import dev.switchback.forwarding.packet.Prefix;
import dev.switchback.forwarding.packet.Verdict;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The engine and a {@link NaiveRouter}, given the same random tables and signals. */
final class Twins implements AutoCloseable {
    static final int LABELS = 24;
    private static final int SIGNALS = 10;

    final Router engine;
    private final NaiveRouter naive;
    private final long emptyBytes;
    private final Random random;
    private final List<Hop> hops = new ArrayList<>();
    private final Map<Hop, NextHop> engineHops = new HashMap<>();
    private final List<NaiveGroup> groups = new ArrayList<>();
    private final Map<NaiveGroup, Group> engineGroups = new IdentityHashMap<>();
    private final List<RateLimit> limits = new ArrayList<>();
    private final List<Route> routesSeen = new ArrayList<>();
    private final Burst burst = new Burst(300, 400, 6000);

    Twins(long seed, int icmpPerSecond) {
        random = new Random(seed);
        RouterConfig config = RouterConfig.builder()
                .seed(random.nextInt())
                .ttlModel(TtlModel.values()[random.nextInt(3)])
                .pipeTtl(1 + random.nextInt(255))
                .entropyEgress(random.nextBoolean())
                .maxStackDepth(5 + random.nextInt(4))
                .labels(random.nextInt(4) == 0 ? 40_000 : 16 + LABELS)
                .prefixes(random.nextInt(4) == 0 ? 70_000 : 1000)
                .hash(FlowHash.named(random.nextInt(4) == 0 ? "crc32" : "fast"))
                .hashDepth(random.nextInt(3) == 0 ? 1 + random.nextInt(4) : 32)
                .hashPayload(random.nextInt(6) > 0)
                .hashPorts(random.nextInt(6) > 0)
                .countByLeg(random.nextInt(5) == 0)
                .icmpPerSecond(icmpPerSecond)
                .icmpBurst(1_000_000)
                .build();
        engine = new Router(config);
        emptyBytes = engine.offHeapBytes();
        naive = new NaiveRouter(config);
        for (int port = 0; port < 8; port++) {
            engine.setPort(port, Port.of(Rig.PORT_MAC + port, 1500, "10.0.0.1/30"));
            long mac = random.nextInt(30) == 0 ? NextHop.UNRESOLVED : Rig.NEIGHBOUR_MAC + port;
            List<Integer> vlans = numbers(port < 6 ? 0 : port - 5, 1, 4000);
            Hop hop = new Hop(port, mac, random.nextInt(-1, SIGNALS), port % 3 == 0 ? 100 : 1500, vlans);
            hops.add(hop);
            engineHops.put(hop, engine.addNextHop(port, mac, hop.signal(), hop.mtu(), ints(vlans)));
        }
        // The naive router sends no ICMP errors, which would spend tokens too.
        for (int bytes : icmpPerSecond == 0 ? numbers(4, 200, 4000) : List.<Integer>of()) {
            naive.tokens.add(bytes);
            limits.add(engine.newRateLimit(0, bytes));
        }
        IntStream.range(0, 120).forEach(i -> edit());
    }

    /** One random change: to a signal, to an entry, or to many entries at once. */
    void change() {
        int kind = random.nextInt(10);
        if (kind < 6) {
            setSignal(random.nextInt(SIGNALS), random.nextInt(3) > 0);
        } else if (kind < 8) {
            edit();
        } else {
            transact(2);
        }
    }

    private void setSignal(int signal, boolean up) {
        engine.setSignal(signal, up, 0);
        naive.down.remove(signal);
        naive.down.addAll(up ? Set.of() : Set.of(signal));
    }

    /** Makes edits, among them further transactions, and at random throws so that all are undone. */
    private void transact(int depth) {
        Runnable restore = naive.checkpoint();
        try {
            engine.tables().atomically(() -> {
                for (int step = 0; step < 10; step++) {
                    int kind = random.nextInt(100);
                    if (kind == 0 && depth < 2) {
                        engine.tables().clear();
                        naive.clear();
                        IntStream.range(0, 100).forEach(i -> edit());
                    } else if (kind < 20 && depth > 0) {
                        transact(depth - 1);
                    } else {
                        edit();
                    }
                }
                if (random.nextInt(3) == 0) {
                    throw new CancellationException();
                }
            });
        } catch (CancellationException undone) {
            restore.run();
        }
    }

    private void edit() {
        Tables tables = engine.tables();
        int label = 16 + random.nextInt(LABELS);
        int trafficClass = random.nextInt(4) == 0 ? random.nextInt(3) : Tables.ANY_CLASS;
        int kind = random.nextInt(20);
        if (kind < 9) {
            naive.labels.put(label, target());
            tables.setLabel(label, compile(naive.labels.get(label)));
        } else if (kind < 10) {
            assertThat(tables.removeLabel(label)).isEqualTo(naive.labels.remove(label) != null);
        } else if (kind < 16) {
            IpAddress address = RandomFrames.address(random, random.nextBoolean());
            Route route = routesSeen.size() > 9 && random.nextInt(4) == 0
                    ? pick(routesSeen.subList(routesSeen.size() - 9, routesSeen.size()))
                    : new Route(Prefix.covering(address, length(address)), trafficClass);
            routesSeen.add(route);
            naive.routes.put(route, target());
            tables.setRoute(route.prefix(), route.trafficClass(), compile(naive.routes.get(route)));
        } else if (kind < 18 && !routesSeen.isEmpty()) {
            Route route = random.nextBoolean() ? pick(routesSeen) : routesSeen.get(routesSeen.size() - 1);
            naive.traffic.remove(route);
            assertThat(tables.removeRoute(route.prefix(), route.trafficClass()))
                    .isEqualTo(naive.routes.remove(route) != null);
        } else {
            setBypass(
                    new NaiveRouter.Protected(pick(hops), trafficClass),
                    random.nextInt(3) == 0 ? null : group(true, 3));
        }
    }

    /** The shortest prefixes are left out of a large table, where each fills millions of slots. */
    private int length(IpAddress address) {
        int length = random.nextInt(address.bits() + 1);
        return length < 8 && naive.config.prefixes() > 1000 ? 0 : length;
    }

    private void setBypass(NaiveRouter.Protected key, NaiveGroup bypass) {
        if (bypass == null) {
            naive.bypasses.remove(key);
            engine.tables().removeBypass(engineHops.get(key.hop()), key.trafficClass());
        } else {
            naive.bypasses.put(key, bypass);
            engine.tables()
                    .setBypass(engineHops.get(key.hop()), key.trafficClass(), (Group) compile(naive.bypasses.get(key)));
        }
    }

    /**
     * Makes the tables those of a core router after a failure: most labels have a plain leg or a nested group, every next hop
     * has a bypass of plain legs, and a third of the signals are down. Many frames of one batch are then repaired alike.
     */
    void protectAndFail() {
        for (int label = 16; label < 16 + LABELS; label += 1 + random.nextInt(4) / 3) {
            naive.labels.put(label, random.nextBoolean() ? plainWay(true, 1) : plainGroup(true, 1));
            engine.tables().setLabel(label, compile(naive.labels.get(label)));
        }
        for (Hop hop : hops) {
            for (int trafficClass = Tables.ANY_CLASS; trafficClass < 3; trafficClass++) {
                boolean wanted = trafficClass == Tables.ANY_CLASS || random.nextInt(8) == 0;
                setBypass(new NaiveRouter.Protected(hop, trafficClass), wanted ? plainGroup(false, 0) : null);
            }
        }
        IntStream.range(0, SIGNALS).forEach(signal -> setSignal(signal, random.nextInt(3) > 0));
    }

    private Way plainWay(boolean pop, int depth) {
        NaiveGroup group = depth > 0 && random.nextInt(4) == 0 ? plainGroup(false, 0) : null;
        List<Integer> push = numbers(pick(List.of(0, 1, 1, 1, 2, 3)), 16, 16 + LABELS);
        return new Way(pop, push, group == null ? pick(hops) : null, group, List.of(), false, -1);
    }

    private NaiveGroup plainGroup(boolean pop, int depth) {
        int legs = 1 + random.nextInt(3);
        List<Way> ways = Stream.generate(() -> plainWay(pop, depth)).limit(legs).toList();
        return new NaiveGroup(random.nextInt(), ways, weights(legs), new int[legs], List.of(), false, 256, 1);
    }

    private Object target() {
        int kind = random.nextInt(30);
        if (kind < 2) {
            return kind == 0 ? Target.HOST : Target.DISCARD;
        }
        if (kind < 14) {
            groups.add(group(false, 3));
            return pick(groups);
        }
        return kind < 18 ? new Way(true, List.of(), null, null, List.of(), false, -1) : way(false, 3);
    }

    /** With at most {@code depth} groups beneath it. */
    private Way way(boolean bypass, int depth) {
        List<Integer> push =
                new ArrayList<>(numbers(pick(List.of(0, 0, 1, 1, 1, 1, 1, 2, 2, 3, 4, 5)), 16, 16 + LABELS));
        if (!push.isEmpty() && random.nextInt(12) == 0) {
            push.set(0, pick(List.of(0, 2)));
        }
        NaiveGroup group = depth > 0 && random.nextInt(6) == 0 ? group(bypass, depth) : null;
        Hop hop = group == null && (bypass || random.nextInt(5) > 0) ? pick(hops) : null;
        List<Integer> guards = numbers(pick(List.of(0, 0, 0, 1, 1, 2)), 0, SIGNALS);
        boolean pop = !bypass && random.nextInt(5) >= (depth < 2 || group != null ? 3 : 1);
        boolean entropy = !push.isEmpty() && push.size() < 4 && random.nextInt(10) == 0;
        int limit = !limits.isEmpty() && random.nextInt(12) == 0 ? random.nextInt(limits.size()) : -1;
        return new Way(pop, push, hop, group, guards, entropy, limit);
    }

    private NaiveGroup group(boolean bypass, int depth) {
        int legs = 1 + random.nextInt(6);
        List<NaiveGroup.Case> cases = Stream.generate(() ->
                        new NaiveGroup.Case(Set.copyOf(numbers(1 + random.nextInt(2), 0, SIGNALS)), weights(legs)))
                .limit(pick(List.of(0, 0, 2, 5)))
                .toList();
        return new NaiveGroup(
                random.nextInt(),
                Stream.generate(() -> way(bypass, depth - 1)).limit(legs).toList(),
                weights(legs),
                ints(numbers(legs, 0, 1 + random.nextInt(3))),
                cases,
                random.nextBoolean(),
                pick(List.of(256, 256, 7, 1000)),
                random.nextInt(6) == 0 ? 1 + random.nextInt(legs) : 1);
    }

    private double[] weights(int legs) {
        return random.doubles(legs).map(x -> x < 0.35 ? 0 : x < 0.6 ? 1 : x).toArray();
    }

    private Target compile(Object target) {
        if (target instanceof NaiveGroup group) {
            if (!engineGroups.containsKey(group)) {
                List<Leg> legs =
                        group.ways().stream().map(way -> (Leg) compile(way)).toList();
                engineGroups.put(group, new Group(group.salt(), legs, group.split()));
            }
            return engineGroups.get(group);
        }
        if (target instanceof Way way) {
            Leg leg =
                    (way.pop() ? Leg.pop() : Leg.keep()).push(ints(way.push())).guardedBy(ints(way.guards()));
            leg = way.entropy() ? leg.withEntropy() : leg;
            leg = way.limit() >= 0 ? leg.limitedBy(limits.get(way.limit())) : leg;
            leg = way.group() != null ? leg.viaGroup((Group) compile(way.group())) : leg;
            return way.hop() == null ? leg : leg.via(engineHops.get(way.hop()));
        }
        return (Target) target;
    }

    /** Forwards the frames as one burst, holds each against the model, and returns the outcomes. */
    List<String> compare(List<byte[]> frames, boolean explain) {
        burst.clear();
        burst.explain(explain);
        frames.forEach(frame -> burst.add(0, frame));
        engine.worker(0).forward(burst, 0);
        List<String> outcomes = new ArrayList<>();
        for (int i = 0; i < burst.size(); i++) {
            String sent = burst.outPort(i) + ":" + HexFormat.of().formatHex(burst.toBytes(i));
            if (burst.verdict(i) != Verdict.FORWARDED) {
                assertThat(burst.toBytes(i)).isEqualTo(frames.get(i));
                outcomes.add(
                        burst.verdict(i) == Verdict.PUNTED
                                ? "punted"
                                : burst.dropReason(i).id());
            } else if (i < burst.received()) {
                outcomes.add(sent);
            } else if (burst.verdict(burst.cause(i)) == Verdict.FORWARDED) {
                outcomes.set(burst.cause(i), outcomes.get(burst.cause(i)) + " " + sent);
            }
        }
        for (int i = 0; i < frames.size(); i++) {
            byte[] frame = frames.get(i);
            assertThat(outcomes.get(i))
                    .as(() -> HexFormat.of().formatHex(frame))
                    .isEqualTo(new NaiveTrip(naive, frame).outcome());
        }
        return outcomes;
    }

    void compareCounters() {
        Traffic none = new Traffic(0, 0);
        for (int label = 16; label < 16 + LABELS; label++) {
            assertThat(engine.tables().labelTraffic(label)).isEqualTo(naive.traffic.getOrDefault(label, none));
        }
        for (Route route : naive.config.countByLeg() ? Set.<Route>of() : naive.routes.keySet()) {
            assertThat(engine.tables().routeTraffic(route.prefix(), route.trafficClass()))
                    .isEqualTo(naive.traffic.getOrDefault(route, none));
        }
    }

    /** Empties the tables, and returns how much more memory the engine has than when it was made. */
    long leakedBytes() {
        engine.tables().clear();
        engineHops.values().forEach(engine::removeNextHop);
        return engine.offHeapBytes() - emptyBytes;
    }

    private <T> T pick(List<T> choices) {
        return choices.get(random.nextInt(choices.size()));
    }

    private List<Integer> numbers(int count, int from, int to) {
        return random.ints(count, from, to).boxed().toList();
    }

    private static int[] ints(List<Integer> values) {
        return values.stream().mapToInt(value -> value).toArray();
    }

    @Override
    public void close() {
        engine.close();
    }
}
