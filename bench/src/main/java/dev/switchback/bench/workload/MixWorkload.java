package dev.switchback.bench.workload;

import dev.switchback.forwarding.Burst;
import dev.switchback.forwarding.Group;
import dev.switchback.forwarding.Leg;
import dev.switchback.forwarding.NextHop;
import dev.switchback.forwarding.RateLimit;
import dev.switchback.forwarding.Router;
import dev.switchback.forwarding.Tables;
import dev.switchback.forwarding.Target;
import dev.switchback.forwarding.group.Split;
import dev.switchback.forwarding.packet.DropReason;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/** A {@link MixTable} in a router. Every next hop has a bypass, and every frame is compared with {@link MixModel}. */
final class MixWorkload implements Workload {
    /** Above the 12.2 Tbit/s of full frames at one a nanosecond, which is how a {@link WorkerDriver} runs the clock. */
    private static final double LIMIT_BPS_PER_WORKER = 13e12;

    private static final int LIMIT_BURST_BYTES = 1 << 20;

    private final MixTable table;
    private final MixModel model;
    private final List<NextHop> hops = new ArrayList<>();
    private final List<RateLimit> limits = new ArrayList<>();

    /** What holds for every leg, besides its labels. */
    enum Condition {
        /** Every next hop is up. */
        INTACT,
        /** Half of the next hops are down, and their frames take bypasses. */
        REPAIRED,
        /** The legs to each next hop share a rate limit, which the frames stay within. */
        RATE_LIMITED,
        /** Every next hop is up, and the router has a device's own hash. */
        DEVICE_HASH
    }

    private MixWorkload(BenchRouter bench, MixTable table, Condition condition) {
        this.table = table;
        Router router = bench.router();
        model = new MixModel(router.config(), condition == Condition.REPAIRED, condition == Condition.DEVICE_HASH);
        for (int hop = 0; hop < MixTable.HOPS; hop++) {
            int port = MixTable.portOf(hop);
            hops.add(
                    hop == port
                            ? bench.hop(hop)
                            : router.addNextHop(port, BenchRouter.neighbourMac(port), port, 0, MixTable.vlanOf(hop)));
            if (condition == Condition.RATE_LIMITED) {
                limits.add(router.newRateLimit(
                        LIMIT_BPS_PER_WORKER * router.config().workers(), LIMIT_BURST_BYTES));
            }
        }
        setEntries(router.tables());
        for (int hop = 0; hop < MixTable.HOPS; hop++) {
            Group bypass = new Group(hop, List.of(leg(Leg.keep(), MixModel.bypassOf(hop))), Split.of(1));
            router.tables().setBypass(hops.get(hop), Tables.ANY_CLASS, bypass);
        }
        if (condition == Condition.REPAIRED) {
            IntStream.range(0, BenchRouter.HOPS)
                    .filter(MixModel::failsInRepair)
                    .forEach(signal -> router.setSignal(signal, false, 0));
        }
    }

    /** Installs a table in a router that has room for it. */
    static MixWorkload install(BenchRouter bench, MixTable table, Condition condition) {
        if (condition == Condition.RATE_LIMITED) {
            try (BenchRouter twin = new BenchRouter(bench.router().config())) {
                new MixWorkload(twin, table, condition).checkThatLimitsDrop(twin.router());
            }
        }
        return new MixWorkload(bench, table, condition);
    }

    private void setEntries(Tables tables) {
        Map<MixTable.Legs, Target> targets = new HashMap<>();
        for (MixTable.Entry entry : table.entries()) {
            Target target = targets.computeIfAbsent(entry.target(), unused -> target(entry));
            PrefixBits prefix = entry.prefix();
            if (prefix == null) {
                tables.setLabel(entry.label(), target);
            } else if (entry.kind() == MixKind.NESTED) {
                tables.setRoute(prefix.prefix(), Leg.keep().push(entry.label()).viaGroup((Group) target));
            } else {
                tables.setRoute(prefix.prefix(), target);
            }
        }
    }

    private Target target(MixTable.Entry entry) {
        Leg start = entry.prefix() == null ? Leg.pop() : Leg.keep();
        List<Leg> legs =
                entry.target().legs().stream().map(leg -> leg(start, leg)).toList();
        return entry.kind().hasGroup() ? new Group(entry.target().salt(), legs, BenchRouter.SPLIT) : legs.get(0);
    }

    private Leg leg(Leg start, MixTable.LabelledHop to) {
        Leg leg = start.push(to.labels().stream().mapToInt(Integer::intValue).toArray())
                .via(hops.get(to.hop()));
        return limits.isEmpty() ? leg : leg.limitedBy(limits.get(to.hop()));
    }

    /** With the clock stopped, one flow must get the bytes of its token bucket and no more. */
    private void checkThatLimitsDrop(Router router) {
        byte[] frame = frame(0, UdpFrames.MAX_BYTES, new SplittableRandom(0));
        FrameSource source = FrameSource.of(List.of(frame), 1);
        int admitted = LIMIT_BURST_BYTES / frame.length;
        for (int i = 0; i <= admitted; i++) {
            router.worker(0).forward(source.next(), 0);
        }
        if (router.counters().forwarded() != admitted
                || router.counters().dropped().getOrDefault(DropReason.RATE_LIMITED, 0L) != 1) {
            throw new WorkNotDone("A rate limit should admit " + admitted + " frames at once, but the router counts "
                    + router.counters() + ".");
        }
    }

    @Override
    public int entries() {
        return table.entries().size();
    }

    @Override
    public byte[] frame(int entry, int length, SplittableRandom random) {
        return table.frame(entry, length, random);
    }

    @Override
    public void check(int entry, byte[] arrived, Burst burst, int index) {
        MixModel.Departure expected = model.departure(table.entries().get(entry), arrived);
        if (burst.outPort(index) != expected.port() || !Arrays.equals(burst.toBytes(index), expected.bytes())) {
            throw new WorkNotDone("A frame of the kind "
                    + ParameterValues.name(table.entries().get(entry).kind()) + " should leave port " + expected.port()
                    + " as " + HexFormat.of().formatHex(expected.bytes()) + ", but left port " + burst.outPort(index)
                    + " as " + HexFormat.of().formatHex(burst.toBytes(index)) + ".");
        }
    }
}
