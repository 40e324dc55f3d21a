package dev.switchback.forwarding;

import static org.assertj.core.api.Assertions.assertThat;

import dev.switchback.forwarding.group.Split;
import dev.switchback.forwarding.packet.DropReason;
import dev.switchback.forwarding.packet.Prefix;
import dev.switchback.forwarding.packet.Verdict;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/** A router with eight ports. Port n has the next hop {@code hop(n)} on signal n; frames arrive on port 0. */
final class Rig implements AutoCloseable {
    static final long PORT_MAC = 0x02_00_00_00_01_00L;
    static final long NEIGHBOUR_MAC = 0x02_00_00_00_02_00L;

    final Router router;
    final Tables tables;
    final Burst burst = new Burst(4, 9000);
    long nowNs;
    private final NextHop[] hops = new NextHop[8];

    Rig() {
        this(config -> config);
    }

    Rig(TtlModel model) {
        this(config -> config.ttlModel(model));
    }

    Rig(UnaryOperator<RouterConfig.Builder> settings) {
        router = new Router(settings.apply(RouterConfig.builder()).build());
        tables = router.tables();
        for (int n = 0; n < hops.length; n++) {
            router.setPort(n, Port.of(PORT_MAC + n, 1500, "192.0.2." + (n + 1), "2001:db8::" + (n + 1)));
            hops[n] = router.addNextHop(n, NEIGHBOUR_MAC + n, n);
        }
    }

    NextHop hop(int port) {
        return hops[port];
    }

    /** Routes both of the usual destinations. */
    void routeTargets(Target target) {
        tables.setRoute(Prefix.parse("203.0.113.0/24"), target);
        tables.setRoute(Prefix.parse("2001:db8:b::/48"), target);
    }

    /** A group whose leg k replaces the top label with 200 + k and leaves by port k. */
    Group group(int salt, Split split) {
        return new Group(salt, legs(split.legs()), split);
    }

    List<Leg> legs(int count) {
        return IntStream.range(0, count)
                .mapToObj(k -> Leg.swap(200 + k).via(hop(k)))
                .toList();
    }

    void down(int... signals) {
        IntStream.of(signals).forEach(signal -> router.setSignal(signal, false, nowNs));
    }

    void up(int... signals) {
        IntStream.of(signals).forEach(signal -> router.setSignal(signal, true, nowNs));
    }

    Burst send(byte[] frame) {
        burst.clear();
        burst.add(0, frame);
        router.worker(0).forward(burst, nowNs);
        return burst;
    }

    byte[] forward(byte[] frame) {
        assertThat(outcome(frame)).isEqualTo(Verdict.FORWARDED);
        return burst.toBytes(0);
    }

    /** The verdict, or for a dropped frame its {@link DropReason}. */
    Object outcome(byte[] frame) {
        send(frame);
        if (burst.verdict(0) != Verdict.FORWARDED) {
            assertThat(burst.toBytes(0))
                    .as("a frame that is not forwarded stays as it was")
                    .isEqualTo(frame);
        }
        return burst.verdict(0) == Verdict.DROPPED ? burst.dropReason(0) : burst.verdict(0);
    }

    int port(byte[] frame) {
        return send(frame).outPort(0);
    }

    int[] ports(int flows, IntFunction<byte[]> frameOfFlow) {
        return IntStream.range(0, flows)
                .map(flow -> port(frameOfFlow.apply(flow)))
                .toArray();
    }

    int hash(byte[] frame) {
        burst.explain(true);
        int hash = send(frame).explanation(0).hash().orElseThrow();
        burst.explain(false);
        return hash;
    }

    @Override
    public void close() {
        router.close();
    }
}
