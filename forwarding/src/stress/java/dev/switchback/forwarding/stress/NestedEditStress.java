package dev.switchback.forwarding.stress;

import dev.switchback.forwarding.Burst;
import dev.switchback.forwarding.Group;
import dev.switchback.forwarding.Leg;
import dev.switchback.forwarding.NextHop;
import dev.switchback.forwarding.Port;
import dev.switchback.forwarding.Router;
import dev.switchback.forwarding.RouterConfig;
import dev.switchback.forwarding.group.Split;
import dev.switchback.forwarding.packet.Prefix;
import java.util.HexFormat;
import java.util.List;
import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.Expect;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.ZZ_Result;

/**
 * One transaction moves a route between a /24 and a /16, which copies pages of the trie, and replaces a label's word in
 * place. Both lead to a nested group with a rate limit, whose live leg lies past the compiled choices, so that the worker
 * goes from words that it loaded plainly to objects on the heap. Every label is 1000 + the generation.
 */
@JCStressTest
@State
@Outcome(id = "true, true", expect = Expect.ACCEPTABLE, desc = "Nothing lost, and one generation in a burst.")
@Outcome(expect = Expect.FORBIDDEN, desc = "A frame was lost, or saw half a transaction.")
public class NestedEditStress {
    private static final Router ROUTER =
            new Router(RouterConfig.builder().labels(32).build());
    private static final Burst BURST = new Burst(2);
    private static final List<Prefix> PREFIXES = List.of(Prefix.parse("10.0.0.0/24"), Prefix.parse("10.0.0.0/16"));
    private static final byte[] LABELLED = HexFormat.of().parseHex("0".repeat(24) + "88470001014000");
    private static final byte[] ROUTED =
            HexFormat.of().parseHex("0".repeat(24) + "08004500001c000000004011aecec00002010a0000020400040100080000");
    private static final NextHop UP;
    private static final NextHop DOWN;
    private static int generation;

    static {
        ROUTER.setPort(0, Port.of(0, 1500));
        UP = ROUTER.addNextHop(0, 0, Router.NO_SIGNAL);
        DOWN = ROUTER.addNextHop(0, 0, 0);
        ROUTER.setSignal(0, false, 0);
        change();
    }

    private static synchronized void change() {
        generation = (generation + 1) % 1000;
        Leg dead = Leg.keep().via(DOWN);
        Leg live = Leg.keep().via(UP).limitedBy(ROUTER.newRateLimit(0, Integer.MAX_VALUE));
        Split lastOfFive = Split.builder(1, 1, 1, 1, 1 + generation)
                .tiers(0, 1, 2, 3, 4)
                .buckets(1)
                .build();
        Leg target =
                Leg.swap(1000 + generation).viaGroup(new Group(0, List.of(dead, dead, dead, dead, live), lastOfFive));
        ROUTER.tables().atomically(() -> {
            ROUTER.tables().removeRoute(PREFIXES.get(generation % 2));
            ROUTER.tables().setRoute(PREFIXES.get(1 - generation % 2), target);
            ROUTER.tables().setLabel(16, target);
        });
    }

    @Actor
    public void editor() {
        change();
    }

    @Actor
    public void worker(ZZ_Result result) {
        result.r1 = true;
        result.r2 = true;
        for (int round = 0; round < 8; round++) {
            BURST.clear();
            BURST.add(0, LABELLED);
            BURST.add(0, ROUTED);
            ROUTER.worker(0).forward(BURST, 0);
            result.r1 &= BURST.outPort(0) == 0 && BURST.outPort(1) == 0;
            result.r2 &= PublicationStress.label(BURST, 0) == PublicationStress.label(BURST, 1);
        }
    }
}
