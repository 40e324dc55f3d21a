package dev.switchback.forwarding.stress;

import dev.switchback.forwarding.Burst;
import dev.switchback.forwarding.Group;
import dev.switchback.forwarding.Leg;
import dev.switchback.forwarding.NextHop;
import dev.switchback.forwarding.Port;
import dev.switchback.forwarding.Router;
import dev.switchback.forwarding.RouterConfig;
import dev.switchback.forwarding.group.Split;
import java.util.HexFormat;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.Expect;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.Z_Result;

/** A signal changes just as an editor lets go. One of the two must decide the case, so that none is left undecided. */
@JCStressTest
@State
@Outcome(id = "true", expect = Expect.ACCEPTABLE, desc = "The case followed the signal.")
@Outcome(expect = Expect.FORBIDDEN, desc = "The change was lost between the two threads.")
public class SignalStress {
    private static final Router ROUTER =
            new Router(RouterConfig.builder().labels(32).signals(1).build());
    private static final Burst BURST = new Burst(1);
    private static final byte[] FRAME = HexFormat.of().parseHex("0".repeat(24) + "88470001014000");

    /** How many edits have begun and ended; odd during one. */
    private static final AtomicLong EDITS = new AtomicLong();

    static {
        ROUTER.setPort(0, Port.of(0, 1500));
        NextHop hop = ROUTER.addNextHop(0, 0, Router.NO_SIGNAL);
        Split split = Split.builder(1, 0)
                .addCase(new int[] {0}, new int[] {1}, new double[] {1})
                .build();
        ROUTER.tables()
                .setLabel(
                        16,
                        new Group(
                                0, List.of(Leg.swap(100).via(hop), Leg.swap(101).via(hop)), split));
    }

    @Actor
    public void editor() {
        EDITS.incrementAndGet();
        ROUTER.tables().removeLabel(17);
        EDITS.incrementAndGet();
    }

    @Actor
    public void bfd(Z_Result result) {
        boolean up = !ROUTER.isUp(0);
        ROUTER.setSignal(0, up, 0);
        long edits = EDITS.get();
        while (edits % 2 == 1 && EDITS.get() == edits) {
            Thread.onSpinWait();
        }
        BURST.clear();
        BURST.add(0, FRAME);
        ROUTER.worker(0).forward(BURST, 0);
        result.r1 = PublicationStress.label(BURST, 0) == (up ? 100 : 101);
    }
}
