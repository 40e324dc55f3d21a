package dev.switchback.bench.peers;

import dev.switchback.bench.workload.BenchRouter;
import dev.switchback.bench.workload.PrefixBits;
import dev.switchback.bench.workload.PrefixTable;
import dev.switchback.bench.workload.UdpFrames;
import dev.switchback.bench.workload.WorkNotDone;
import dev.switchback.control.ControlHost;
import dev.switchback.control.ControlLoop;
import dev.switchback.control.ControlSettings;
import dev.switchback.control.Start;
import dev.switchback.control.plan.FecEntry;
import dev.switchback.control.plan.Leg;
import dev.switchback.control.plan.NextHop;
import dev.switchback.control.plan.Port;
import dev.switchback.control.plan.RouterTables;
import dev.switchback.control.plan.TableEdit;
import dev.switchback.forwarding.Burst;
import dev.switchback.forwarding.packet.Verdict;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * One route added through the control loop, among the full table against the same among 1,000 of its routes. The new
 * route is a random host of a random prefix. A frame to that host must take the new route's label only while the route
 * is there. Building the edit and removing the route again are not timed.
 */
final class EditRace implements RaceSide {
    private static final int SMALL_ROUTES = 1_000;
    private static final int OLD_LABEL = 100;
    private static final int NEW_LABEL = 200;
    private static final int LABEL_OFFSET = 14;
    private static final int LABEL_SHIFT = 12;

    private final ControlLoop loop;
    private final PrefixTable covering;
    private final Set<PrefixBits> hostRoutes;
    private final SplittableRandom random;
    private final Burst burst = new Burst(1);
    private long nowNs;

    private EditRace(ControlLoop loop, List<PrefixBits> prefixes, long seed) {
        this.loop = loop;
        covering = new PrefixTable(prefixes, "the routes of one side");
        hostRoutes =
                prefixes.stream().filter(each -> each.length() == Integer.SIZE).collect(Collectors.toSet());
        random = new SplittableRandom(seed);
    }

    static ForkResult run(RaceContext context) {
        List<PrefixBits> all = context.settings().table(false).prefixes();
        List<PrefixBits> few = IntStream.range(0, Math.min(SMALL_ROUTES, all.size()))
                .mapToObj(i -> all.get(i * Math.max(1, all.size() / SMALL_ROUTES)))
                .toList();
        long seed = context.settings().seed();
        try (ControlLoop large = router(all);
                ControlLoop small = router(few)) {
            RaceSide ours = context.ours(new EditRace(large, all, seed));
            return new ForkResult(context.race(ours, context.ours(new EditRace(small, few, seed))), null);
        }
    }

    private static ControlLoop router(List<PrefixBits> prefixes) {
        Leg leg = new Leg(false, List.of(OLD_LABEL), 0);
        RouterTables tables = new RouterTables(
                "192.0.2.1",
                List.of(new Port("eth0", "02:00:00:00:00:01", BenchRouter.MTU, List.of(), RouterTables.NONE)),
                List.of(),
                List.of(new NextHop(0, null, "02:00:00:00:00:02", List.of(), RouterTables.NONE, List.of())),
                List.of(),
                List.of(),
                prefixes.stream()
                        .map(each -> new FecEntry(
                                RouterTables.ANY_CLASS, each.prefix().toString(), leg))
                        .toList(),
                0);
        return new ControlLoop(
                tables, ControlSettings.builder().start(Start.MANUAL).build(), ControlHost.NONE, 0);
    }

    @Override
    public double slice(long durationNs) {
        long endNs = System.nanoTime() + durationNs;
        long timedNs = 0;
        int edits = 0;
        do {
            PrefixBits host = covering.randomHost(random.nextInt(covering.size()), random);
            if (!hostRoutes.contains(host)) {
                timedNs += addAndRemove(host);
                edits++;
            }
        } while (System.nanoTime() < endNs || edits == 0);
        return (double) timedNs / edits;
    }

    private long addAndRemove(PrefixBits host) {
        String prefix = host.prefix().toString();
        byte[] frame = UdpFrames.udp(UdpFrames.MIN_BYTES, host, random);
        TableEdit add = TableEdit.builder()
                .setRoute(new FecEntry(RouterTables.ANY_CLASS, prefix, new Leg(false, List.of(NEW_LABEL), 0)))
                .build();
        long start = System.nanoTime();
        loop.apply(add, ++nowNs);
        long tookNs = System.nanoTime() - start;
        expect(frame, NEW_LABEL);
        loop.apply(
                TableEdit.builder().removeRoute(RouterTables.ANY_CLASS, prefix).build(), ++nowNs);
        expect(frame, OLD_LABEL);
        return tookNs;
    }

    private void expect(byte[] frame, int label) {
        burst.clear();
        burst.add(0, frame);
        loop.engine().worker(0).forward(burst, nowNs);
        if (burst.verdict(0) != Verdict.FORWARDED
                || ByteBuffer.wrap(burst.toBytes(0)).getInt(LABEL_OFFSET) >>> LABEL_SHIFT != label) {
            throw new WorkNotDone(
                    "A frame did not take the " + (label == NEW_LABEL ? "added" : "covering") + " route.");
        }
    }
}
