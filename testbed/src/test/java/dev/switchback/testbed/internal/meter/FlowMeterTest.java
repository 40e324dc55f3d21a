package dev.switchback.testbed.internal.meter;

import static org.assertj.core.api.Assertions.assertThat;

import dev.switchback.testbed.emulation.Plans;
import dev.switchback.testbed.measure.Delivery;
import dev.switchback.testbed.measure.Flow;
import dev.switchback.testbed.measure.FlowResult;
import dev.switchback.testbed.measure.Summary;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeSet;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FlowMeterTest {
    private static final long MS = 1_000_000;
    private static final Flow FLOW = new Flow(0, 0, 0, 3, 0, 1, 1, 1e6, MS, 0);

    @Property(tries = 300, seed = "1")
    void agreesWithANaiveAnalyzerUnderLossReorderingAndDuplication(@ForAll long seed) {
        Random random = new Random(seed);
        int sent = 60;
        List<long[]> arrivals = new ArrayList<>();
        for (int sequence = 0; sequence < sent; sequence++) {
            int copies = sequence == sent - 1 ? 1 : new int[] {0, 0, 1, 1, 1, 2}[random.nextInt(6)];
            for (int copy = 0; copy < copies; copy++) {
                arrivals.add(new long[] {sequence, sequence * MS + random.nextInt(9_000_000)});
            }
        }
        arrivals.sort(Comparator.comparingLong(arrival -> arrival[1]));
        FlowMeter meter = new FlowMeter(List.of(FLOW), new FaultHistory(Plans.KITE));
        TreeSet<Long> seen = new TreeSet<>(List.of(-1L));
        long reordered = 0;
        for (long[] arrival : arrivals) {
            meter.received(0, arrival[0], arrival[0] * MS, arrival[1], 0);
            reordered += arrival[0] < seen.last() && !seen.contains(arrival[0]) ? 1 : 0;
            seen.add(arrival[0]);
        }
        long widest = seen.tailSet(0L).stream()
                .mapToLong(sequence -> sequence - seen.lower(sequence))
                .max()
                .orElseThrow();
        FlowResult result = finish(meter, sent, 0);

        assertThat(result.delivered()).isEqualTo(seen.size() - 1);
        assertThat(result.duplicated()).isEqualTo(arrivals.size() - result.delivered());
        assertThat(result.reordered()).isEqualTo(reordered);
        assertThat(result.outageMs()).isEqualTo(widest > 1 ? widest : 0);
    }

    @Test
    void longestGapSurvivesThousandsOfLaterOnes() {
        FlowMeter meter = new FlowMeter(List.of(FLOW), new FaultHistory(Plans.KITE));
        for (long sequence = 0; sequence <= 10_000; sequence += sequence == 10 ? 30 : 2) {
            meter.received(0, sequence, sequence * MS, sequence * MS + 5, 0);
        }

        assertThat(finish(meter, 10_001, 0).outage()).isEqualTo(new FlowResult.Outage(10, 30));
        Delivery delivery = meter.delivery(10_001 * MS, FLOW.rateBps());
        assertThat(delivery.stepMs()).isEqualTo(8);
        assertThat(delivery.fractions()).startsWith(0.5, 0.25, 0.0, 0.0, 0.0, 0.5);
    }

    @ParameterizedTest
    @CsvSource({"5, RECOVERED", "15, UNRECOVERED", "25, UNKNOWN"})
    void lossAtTheEndIsJudgedByWhatWasSentSinceTheLastChange(long steadyMs, FlowResult.State expected) {
        FlowMeter meter = new FlowMeter(List.of(FLOW), new FaultHistory(Plans.KITE));
        for (long sequence = 0; sequence < 10; sequence++) {
            meter.received(0, sequence, sequence * MS, sequence * MS + 5, 0);
        }

        assertThat(finish(meter, 20, steadyMs * MS).state()).isEqualTo(expected);
    }

    @Test
    void oneLostFrameOfASlowFlowIsNotTheWorstOutage() {
        Flow slow = new Flow(1, 0, 0, 3, 0, 1, 1, 1e3, 500 * MS, 0);
        FlowMeter meter = new FlowMeter(List.of(FLOW, slow), new FaultHistory(Plans.KITE));
        meter.received(0, 29, 29 * MS, 30 * MS, 0);
        meter.received(1, 1, 500 * MS, 501 * MS, 0);
        Summary summary = Summaries.of(meter.finish(new long[] {30, 2}, 0, 600 * MS), Map.of(), null);

        assertThat(summary.worstOutageMs()).isEqualTo(30);
        assertThat(summary.untimedFlows()).isOne();
    }

    private static FlowResult finish(FlowMeter meter, long sent, long steadyNs) {
        return meter.finish(new long[] {sent}, steadyNs, sent * MS).get(0);
    }
}
