package dev.switchback.testbed.internal.meter;

import dev.switchback.control.internal.text.Units;
import dev.switchback.control.plan.Demand;
import dev.switchback.control.plan.InputException;
import dev.switchback.control.plan.Plan;
import dev.switchback.testbed.measure.Flow;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/**
 * What traffic to send.
 *
 * @param trafficScale 0 for one probe every {@code intervalNs}; else the factor on the demands' rates
 * @param sampledDemands how many demands to pick at random; 0 for all
 * @param burst how many probes a flow sends in each interval
 */
public record ProbeSettings(
        int flowsPerDemand, long intervalNs, double trafficScale, int sampledDemands, long seed, int burst) {
    /** Four flows per demand, with a probe every millisecond. */
    public static final ProbeSettings DEFAULT = new ProbeSettings(4, 1_000_000, 0, 0, 1, 1);

    private static final int MAX_FLOWS = 4_000_000;

    /** The heap that an interrupted flow takes, with its counters and its result. */
    public static final int HEAP_BYTES_PER_FLOW = 800;

    public static final int MAX_FLOWS_PER_DEMAND = 10_000;
    private static final long MIN_INTERVAL_NS = 1000;
    private static final long MAX_INTERVAL_NS = 1_000_000_000;
    private static final double NEVER_NS = 1e13;

    /** The dynamic ports, which no control protocol listens on. */
    private static final int FIRST_PORT = 49_152;

    private static final int PORTS = 1 << 14;

    public ProbeSettings {
        if (flowsPerDemand < 1 || flowsPerDemand > MAX_FLOWS_PER_DEMAND) {
            throw new InputException(
                    "a demand cannot have " + flowsPerDemand + " flows", "Give 1 to " + MAX_FLOWS_PER_DEMAND);
        }
        if (intervalNs < MIN_INTERVAL_NS || intervalNs > MAX_INTERVAL_NS) {
            throw new InputException(
                    "the probe interval cannot be " + Units.show(intervalNs / 1e6) + " ms", "Give 1us to 1s");
        }
        if (!(trafficScale >= 0 && trafficScale <= 1)) {
            throw new InputException(
                    "the traffic cannot be scaled by " + Units.show(trafficScale), "Give at most 1, as in 1/1000");
        }
        if (burst < 1 || burst * Flow.BURST_SPACING_NS > intervalNs) {
            throw new InputException(
                    "a burst of " + burst + " probes does not fit in " + Units.show(intervalNs / 1e6) + " ms",
                    "Give 1 to " + intervalNs / Flow.BURST_SPACING_NS + ", as they are 1 us apart");
        }
        if (burst > 1 && trafficScale > 0) {
            throw new InputException("scaled traffic is evenly spaced", "Leave out --burst or --traffic");
        }
        if (sampledDemands < 0) {
            throw new InputException("a sample cannot have " + sampledDemands + " demands", "Give 1 or more");
        }
        if (sampledDemands > 0 && trafficScale > 0) {
            throw new InputException(
                    "a sample of the demands would not load the links as all of them do",
                    "Leave out --sample and lower --traffic");
        }
    }

    /** The flows of the demands that a plan carries, in the order of the demands. */
    public List<Flow> flows(Plan plan) {
        int[] demands = demands(plan);
        if ((long) demands.length * flowsPerDemand > MAX_FLOWS) {
            throw new InputException(
                    demands.length + " demands of " + flowsPerDemand + " flows exceed the limit of " + MAX_FLOWS
                            + " flows",
                    "Lower --flows, or pick some demands with --sample");
        }
        long neededMib = ((long) demands.length * flowsPerDemand * HEAP_BYTES_PER_FLOW) >> 20;
        long heapMib = Runtime.getRuntime().maxMemory() >> 20;
        if (neededMib > heapMib) {
            throw new InputException(
                    demands.length + " demands of " + flowsPerDemand + " flows need a heap of " + neededMib
                            + " MiB, and it has " + heapMib,
                    "Lower --flows, pick some demands with --sample, or raise -Xmx in SWITCHBACK_JAVA_OPTS");
        }
        List<Flow> flows = new ArrayList<>(demands.length * flowsPerDemand);
        for (int demand : demands) {
            flows.addAll(flows(demand, plan.demands().get(demand)));
        }
        return flows;
    }

    /** One demand's flows. Their ports depend on its ends and the seed alone, so a sample keeps each flow's path. */
    public List<Flow> flows(int index, Demand demand) {
        IntFunction<Flow> next = generator(index, demand);
        return IntStream.range(0, flowsPerDemand).mapToObj(next).toList();
    }

    /** The flows that a higher number of flows per demand would add. They stand for none of its traffic. */
    public Iterator<Flow> furtherFlows(int index, Demand demand) {
        IntFunction<Flow> next = generator(index, demand);
        return IntStream.range(0, MAX_FLOWS_PER_DEMAND)
                .mapToObj(next)
                .filter(flow -> flow.number() >= flowsPerDemand)
                .iterator();
    }

    /** It must be asked for the numbers in order, from 0. */
    private IntFunction<Flow> generator(int index, Demand demand) {
        long ends = (long) demand.source() << 36 | (long) demand.target() << 8 | demand.trafficClass();
        SplittableRandom random = new SplittableRandom(new SplittableRandom(seed).nextLong() ^ ends);
        double rateBps = demand.rateBps() / flowsPerDemand;
        long gapNs = trafficScale == 0
                ? intervalNs
                : Math.max(1, Math.round(Math.min(NEVER_NS, 8e9 * Probe.BYTES / (rateBps * trafficScale))));
        return number -> new Flow(
                index,
                number,
                demand.source(),
                demand.target(),
                demand.trafficClass(),
                FIRST_PORT + random.nextInt(PORTS),
                FIRST_PORT + random.nextInt(PORTS),
                number < flowsPerDemand ? rateBps : 0,
                gapNs,
                (long) (random.nextDouble() * gapNs),
                burst);
    }

    private int[] demands(Plan plan) {
        BitSet carried = new BitSet();
        carried.set(0, plan.demands().size());
        plan.rejected().forEach(rejection -> carried.clear(rejection.demand()));
        if (sampledDemands == 0) {
            return carried.stream().toArray();
        }
        List<Integer> shuffled = new ArrayList<>(carried.stream().boxed().toList());
        Collections.shuffle(shuffled, new Random(seed));
        return shuffled.stream()
                .limit(sampledDemands)
                .mapToInt(Integer::intValue)
                .sorted()
                .toArray();
    }
}
