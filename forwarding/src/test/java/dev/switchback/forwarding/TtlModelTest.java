package dev.switchback.forwarding;

import static dev.switchback.forwarding.Frames.frame;
import static dev.switchback.forwarding.Frames.ipv4;
import static dev.switchback.forwarding.Frames.ipv6;
import static dev.switchback.forwarding.Frames.label;
import static dev.switchback.forwarding.Frames.labels;
import static dev.switchback.forwarding.Frames.payload;
import static org.assertj.core.api.Assertions.assertThat;

import dev.switchback.forwarding.group.Split;
import dev.switchback.forwarding.packet.DropReason;
import dev.switchback.forwarding.packet.internal.Ipv4;
import java.nio.ByteOrder;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** RFC 3443. */
class TtlModelTest {
    @ParameterizedTest
    @CsvSource({"UNIFORM,false,60", "UNIFORM,true,60", "PIPE,false,62", "SHORT_PIPE,false,62", "SHORT_PIPE,true,62"})
    void ttl64AcrossFourRouters(TtlModel model, boolean penultimateHopPops, int expected) {
        try (Rig ingress = new Rig(model);
                Rig rest = new Rig(model)) {
            ingress.routeTargets(Leg.keep().push(100).via(ingress.hop(1)));
            rest.tables.setLabel(100, Leg.swap(101).via(rest.hop(1)));
            rest.tables.setLabel(101, Leg.swap(penultimateHopPops ? 3 : 102).via(rest.hop(1)));
            rest.tables.setLabel(102, Leg.pop());
            rest.routeTargets(Leg.keep().via(rest.hop(1)));

            assertThat(payload(rest.forward(rest.forward(rest.forward(ingress.forward(frame(ipv4(64))))))))
                    .isEqualTo(ipv4(expected));
            assertThat(payload(rest.forward(rest.forward(rest.forward(ingress.forward(frame(ipv6(64))))))))
                    .isEqualTo(ipv6(expected));
        }
    }

    @ParameterizedTest
    @CsvSource({"UNIFORM,9", "PIPE,63", "SHORT_PIPE,63"})
    void egressPopsLabelTtl10OverIpTtl64(TtlModel model, int expected) {
        try (Rig rig = new Rig(model)) {
            rig.tables.setLabel(100, Leg.pop());
            rig.routeTargets(Leg.keep().via(rig.hop(1)));

            assertThat(payload(rig.forward(frame(ipv4(64), label(100, 10))))).isEqualTo(ipv4(expected));
        }
    }

    @ParameterizedTest
    @EnumSource(names = {"PIPE", "SHORT_PIPE"})
    void pipesPushTheConfiguredTtlAndTheEgressChecksTheExposedHeaderOnly(TtlModel model) {
        try (Rig rig = new Rig(config -> config.ttlModel(model).pipeTtl(77))) {
            rig.tables.setLabel(100, Leg.pop());
            rig.tables.setLabel(101, Leg.swap(200, 300).via(rig.hop(1)));
            rig.routeTargets(Leg.keep().push(200).via(rig.hop(1)));

            assertThat(labels(rig.forward(frame(ipv4(64))))).containsExactly(label(200, 77));
            assertThat(labels(rig.forward(frame(ipv4(64), label(101, 10)))))
                    .containsExactly(label(200, 77), label(300, 9));
            assertThat(payload(rig.forward(frame(ipv4(64), label(100, 1))))).isEqualTo(ipv4(63));
            assertThat(rig.outcome(frame(ipv4(1), label(100, 64)))).isEqualTo(DropReason.TTL_EXPIRED);
        }
    }

    @Test
    void shortPipePenultimateHopChecksExpiryAndLeavesTheExposedHeaderAlone() {
        try (Rig rig = new Rig(TtlModel.SHORT_PIPE)) {
            rig.tables.setLabel(100, Leg.pop().via(rig.hop(1)));

            assertThat(payload(rig.forward(frame(ipv4(1), label(100, 10))))).isEqualTo(ipv4(1));
            assertThat(rig.outcome(frame(ipv4(64), label(100, 1)))).isEqualTo(DropReason.TTL_EXPIRED);
        }
    }

    @Test
    void pipeHasNoPenultimateHopSoARouterThatPopsIsTheEgress() {
        try (Rig rig = new Rig(TtlModel.PIPE)) {
            rig.tables.setLabel(100, Leg.pop().via(rig.hop(1)));

            assertThat(payload(rig.forward(frame(ipv4(64), label(100, 1))))).isEqualTo(ipv4(63));
        }
    }

    @ParameterizedTest
    @EnumSource
    void aBypassLabelInheritsTheTtlInEveryModel(TtlModel model) {
        try (Rig rig = new Rig(model)) {
            rig.tables.setLabel(100, Leg.swap(200).via(rig.hop(1)));
            rig.tables.setBypass(
                    rig.hop(1),
                    Tables.ANY_CLASS,
                    new Group(1, List.of(Leg.keep().push(900).via(rig.hop(2))), Split.of(1)));
            rig.down(1);

            assertThat(labels(rig.forward(frame(ipv4(64), label(100, 10)))))
                    .containsExactly(label(900, 9), label(200, 9));
        }
    }

    @Test
    void theChecksumVerifiesAfterAPopWithEveryLabelTtlAndEveryIpId() {
        try (Rig rig = new Rig()) {
            rig.tables.setLabel(100, Leg.pop().via(rig.hop(1)));
            Burst burst = new Burst(254, 64, 0);
            for (int ttl = 2; ttl <= 255; ttl++) {
                burst.add(0, frame(ipv4(64), label(100, ttl)));
            }
            int wrong = 0;
            for (int id = 0; id <= 0xFFFF; id++) {
                byte[] packet = Frames.amend(ipv4(64), 4, id);
                wrong += popWithEveryTtl(rig, burst, packet);
            }
            assertThat(wrong).isZero();
        }
    }

    private static int popWithEveryTtl(Rig rig, Burst burst, byte[] packet) {
        var buffer = burst.buffer();
        var order = ByteOrder.BIG_ENDIAN;
        burst.rewind();
        int idWord = Frames.i32(packet, 4);
        int ttlWord = Frames.i32(packet, Ipv4.TTL);
        for (int i = 0; i < burst.size(); i++) {
            int at = burst.offset(i);
            buffer.putLong(at + 10, 0x8847_0006_4100L + i + 2, order);
            buffer.putLong(at + 22, (long) idWord << 32 | Integer.toUnsignedLong(ttlWord), order);
        }
        rig.router.worker(0).forward(burst, 0);
        int withoutTtl = Frames.headerChecksum(Frames.with16(Frames.with16(packet, 10, 0), 8, 0)) ^ 0xFFFF;
        int wrong = 0;
        for (int i = 0; i < burst.size(); i++) {
            int word = buffer.getInt(burst.offset(i) + 22, order);
            wrong += word >>> 24 == i + 1 && (withoutTtl + (word >>> 16) + (word & 0xFFFF)) % 0xFFFF == 0 ? 0 : 1;
        }
        return wrong;
    }
}
