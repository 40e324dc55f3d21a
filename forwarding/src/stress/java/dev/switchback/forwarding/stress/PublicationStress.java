package dev.switchback.forwarding.stress;

import dev.switchback.forwarding.Burst;
import dev.switchback.forwarding.Group;
import dev.switchback.forwarding.Leg;
import dev.switchback.forwarding.NextHop;
import dev.switchback.forwarding.Port;
import dev.switchback.forwarding.Router;
import dev.switchback.forwarding.RouterConfig;
import dev.switchback.forwarding.group.Split;
import java.nio.ByteOrder;
import java.util.HexFormat;
import java.util.List;
import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.Expect;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.ZZZ_Result;

/**
 * The real engine, with one router for the whole run: the writer replaces groups and frees the old ones, singly and
 * in a transaction, and takes each next hop down in turn. A group's two legs push 1000 + 2 * generation + port.
 */
@JCStressTest
@State
@Outcome(id = "true, true, true", expect = Expect.ACCEPTABLE, desc = "Nothing lost, whole legs, one generation.")
@Outcome(expect = Expect.FORBIDDEN, desc = "A frame was lost, or saw half an entry or half a transaction.")
public class PublicationStress {
    private static final int FRAMES = 3;
    private static final Split EVEN = Split.builder(1, 1).buckets(4).build();
    private static final Burst BURST = new Burst(FRAMES);
    private static final Router ROUTER =
            new Router(RouterConfig.builder().labels(32).build());
    private static final List<NextHop> HOPS = List.of(hop(0), hop(1));
    private static final byte[][] INPUTS = {frame(16), frame(17), frame(18)};
    private static int generation;

    static {
        change();
    }

    private static NextHop hop(int port) {
        ROUTER.setPort(port, Port.of(port, 1500));
        return ROUTER.addNextHop(port, port, port);
    }

    private static byte[] frame(int label) {
        return HexFormat.of()
                .parseHex("0".repeat(24) + "8847" + HexFormat.of().toHexDigits(label << 12 | 0x140) + "00");
    }

    private static Group group() {
        int label = 1000 + 2 * generation;
        return new Group(
                generation,
                List.of(Leg.swap(label).via(HOPS.get(0)), Leg.swap(label + 1).via(HOPS.get(1))),
                EVEN);
    }

    private static synchronized void change() {
        generation = (generation + 1) % 1000;
        ROUTER.tables().atomically(() -> {
            ROUTER.tables().setLabel(16, group());
            ROUTER.tables().setLabel(17, group());
        });
        ROUTER.tables().setLabel(18, group());
        for (int signal = 0; signal < 2; signal++) {
            ROUTER.setSignal(signal, false, 0);
            ROUTER.setSignal(signal, true, 0);
        }
    }

    @Actor
    public void writer() {
        change();
    }

    @Actor
    public void worker(ZZZ_Result result) {
        result.r1 = true;
        result.r2 = true;
        result.r3 = true;
        Burst burst = BURST;
        // A change takes as long as several bursts.
        for (int round = 0; round < 8; round++) {
            burst.clear();
            for (byte[] input : INPUTS) {
                burst.add(0, input);
            }
            ROUTER.worker(0).forward(burst, 0);
            for (int i = 0; i < FRAMES; i++) {
                result.r1 &= burst.outPort(i) >= 0;
                result.r2 &= label(burst, i) >= 1000 && label(burst, i) % 2 == burst.outPort(i);
            }
            result.r3 &= label(burst, 0) / 2 == label(burst, 1) / 2;
        }
    }

    static int label(Burst burst, int index) {
        return burst.buffer().getInt(burst.offset(index) + 14, ByteOrder.BIG_ENDIAN) >>> 12;
    }
}
