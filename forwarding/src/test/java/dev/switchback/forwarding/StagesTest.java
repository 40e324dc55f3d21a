package dev.switchback.forwarding;

import static dev.switchback.forwarding.Frames.frame;
import static dev.switchback.forwarding.Frames.ipv4;
import static dev.switchback.forwarding.Frames.label;
import static dev.switchback.forwarding.Frames.labels;
import static org.assertj.core.api.Assertions.assertThat;

import dev.switchback.forwarding.Frames.Label;
import dev.switchback.forwarding.group.Split;
import dev.switchback.forwarding.packet.DropReason;
import dev.switchback.forwarding.packet.Prefix;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

/** What could go wrong only because a burst is forwarded in several passes, which share its memory. */
class StagesTest {
    @AutoClose
    private final Rig rig = new Rig(config -> config.maxLegs(300));

    @Test
    void aBurstAfterPureIpv4ShowsNoStaleResult() {
        rig.routeTargets(Leg.keep().via(rig.hop(1)));
        rig.tables.setLabel(100, Leg.swap(200).via(rig.hop(2)));
        Burst burst = new Burst(32);
        IntStream.range(0, 32).forEach(i -> burst.add(0, frame(ipv4(64))));
        rig.router.worker(0).forward(burst, 0);

        burst.clear();
        burst.add(0, frame(ipv4(64), label(100, 9)));
        burst.add(0, frame(ipv4(64), label(101, 9)));
        rig.router.worker(0).forward(burst, 0);

        assertThat(burst.outPort(0)).isEqualTo(2);
        assertThat(labels(burst.toBytes(0))).containsExactly(label(200, 8));
        assertThat(burst.dropReason(1)).isEqualTo(DropReason.UNKNOWN_LABEL);
    }

    @Test
    void aRouteOfOneClassWinsInALargeBurstOfEitherFamily() {
        rig.routeTargets(Leg.keep().via(rig.hop(1)));
        Burst burst = new Burst(32);
        for (String prefix : List.of("::/0", "0.0.0.0/0")) {
            rig.tables.setRoute(Prefix.parse(prefix), 0, Leg.keep().via(rig.hop(2)));
            burst.clear();
            IntStream.range(0, 32).forEach(i -> burst.add(0, frame(prefix.contains(":") ? Frames.ipv6(64) : ipv4(64))));

            rig.router.worker(0).forward(burst, 0);

            assertThat(IntStream.range(0, 32).map(burst::outPort)).containsOnly(2);
        }
    }

    @Test
    void aRuntIsNotCompletedByWhatItsSlotHeldBefore() {
        rig.routeTargets(Leg.keep().via(rig.hop(1)));
        for (byte[] whole : List.of(frame(ipv4(64)), frame(Frames.ipv6(64)))) {
            for (int length = 0; length < 34; length++) {
                rig.burst.clear();
                rig.burst.add(0, whole);
                assertThat(rig.outcome(Arrays.copyOf(whole, length))).isEqualTo(DropReason.TRUNCATED);
            }
        }
    }

    /** A pop moves the source address to where the ethertype was, and this one reads as the start of IPv6. */
    @Test
    void aPoppedFrameIsNotTakenAgainForIpv6() {
        rig.router.setPort(9, Port.of(0x02_00_86_DD_60_00L, 1500));
        rig.tables.setLabel(100, Leg.pop().via(rig.router.addNextHop(9, Rig.NEIGHBOUR_MAC, Router.NO_SIGNAL)));
        rig.tables.setRoute(Prefix.parse("::/0"), Leg.keep().via(rig.hop(1)));
        rig.burst.add(0, frame(ipv4(64), label(100, 9), label(16, 9)));
        rig.burst.add(0, frame(Frames.ipv6(64)));

        rig.router.worker(0).forward(rig.burst, 0);

        assertThat(List.of(rig.burst.outPort(0), rig.burst.outPort(1))).containsExactly(9, 1);
    }

    @Test
    void legsPastWhatABucketsByteCanNameStillCarryTheirShare() {
        double[] weights = new double[300];
        Arrays.fill(weights, 253, 257, 1);
        List<Leg> legs = IntStream.range(0, 300)
                .mapToObj(k -> Leg.keep().push(1000 + k).via(rig.hop(1)))
                .toList();
        rig.routeTargets(new Group(1, legs, Split.of(weights)));

        List<Integer> used = IntStream.range(0, 400)
                .mapToObj(port -> frame(ipv4(Frames.SOURCE4, Frames.TARGET4, 64, Frames.udp(port, 7, 18))))
                .map(frame -> labels(rig.forward(frame)).get(0))
                .map(Label::value)
                .distinct()
                .toList();

        assertThat(used).containsExactlyInAnyOrder(1253, 1254, 1255, 1256);
    }
}
