package dev.switchback.bench.peers;

import dev.switchback.bench.workload.BenchRouter;
import dev.switchback.bench.workload.FlowOrder;
import dev.switchback.bench.workload.FlowSet;
import dev.switchback.bench.workload.FrameSource;
import dev.switchback.bench.workload.Operation;
import dev.switchback.bench.workload.PrefixBits;
import dev.switchback.bench.workload.PrefixTable;
import dev.switchback.bench.workload.RouteWorkload;
import dev.switchback.bench.workload.UdpFrames;
import dev.switchback.bench.workload.WorkNotDone;
import dev.switchback.bench.workload.WorkerDriver;
import dev.switchback.bench.workload.Workload;
import dev.switchback.control.internal.text.Units;
import dev.switchback.forwarding.Burst;
import dev.switchback.forwarding.Router;
import dev.switchback.forwarding.Traffic;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/** Swaps and pushes against {@code floor.c}, which is given the same tables and frames and must write the same bytes. */
final class FloorRace {
    private static final double SHARE_TOLERANCE = 0.02;

    private FloorRace() {}

    static ForkResult swap(RaceContext context, int labels) throws IOException {
        NativePeer.compile(context.scratch(), "floor.c", "-DPUSH=0");
        PeerInputFile table = new PeerInputFile();
        for (int entry = 0; entry < labels; entry++) {
            table.add(BenchRouter.inLabel(entry), BenchRouter.outLabel(entry), BenchRouter.hopOf(entry));
        }
        table.write(context.scratch(), "labels.bin");
        try (BenchRouter bench = new BenchRouter(BenchRouter.sizedFor(labels, 0).build())) {
            List<byte[]> frames = frames(context, Operation.SWAP.install(bench, labels, 0));
            NativePeer peer = start(context, frames);
            ForkResult result = race(context, bench, frames, peer);
            checkBytes(bench, frames, peer.answers(), port -> true);
            return result;
        }
    }

    static ForkResult push(RaceContext context, boolean countByLeg) throws IOException {
        NativePeer.compile(context.scratch(), "floor.c", "-DPUSH=1");
        PrefixTable table = context.settings().table(false);
        PeerInputFile routes = new PeerInputFile();
        for (int entry = 0; entry < table.size(); entry++) {
            PrefixBits prefix = table.prefixes().get(entry);
            routes.add(prefix.bits4(), prefix.length(), entry % BenchRouter.SHARED_GROUPS);
        }
        routes.write(context.scratch(), "routes.bin");
        PeerInputFile legs = new PeerInputFile();
        for (int i = 0; i < BenchRouter.SHARED_GROUPS * BenchRouter.HOPS; i++) {
            legs.add(
                    BenchRouter.legLabel(i / BenchRouter.HOPS, i % BenchRouter.HOPS),
                    i % BenchRouter.HOPS,
                    BenchRouter.PERCENTS.get(i % BenchRouter.HOPS));
        }
        legs.write(context.scratch(), "legs.bin");
        try (BenchRouter bench = new BenchRouter(
                BenchRouter.sizedFor(0, table.size()).countByLeg(countByLeg).build())) {
            RouteWorkload routed = RouteWorkload.multipath(bench, table);
            List<byte[]> frames = frames(context, routed);
            NativePeer peer = start(context, frames);
            ForkResult result = race(context, bench, frames, peer);
            if (countByLeg) {
                checkLegCounters(bench.router(), routed);
            }
            checkEachLeg(bench, frames, peer.answers());
            return result;
        }
    }

    static List<byte[]> frames(RaceContext context, Workload workload) {
        return FlowSet.draw(workload, context.settings().seed()).frames();
    }

    /** Races a router's only worker against a peer, and checks that it forwarded every frame. */
    static List<SlicePair> race(RaceContext context, BenchRouter bench, WorkerDriver driver, RaceSide peer) {
        List<SlicePair> pairs = context.race(context.repeating(driver::step), peer);
        WorkerDriver.checkPipelined(bench.router(), driver.offered());
        return pairs;
    }

    private static ForkResult race(RaceContext context, BenchRouter bench, List<byte[]> frames, NativePeer peer)
            throws IOException {
        List<SlicePair> pairs = race(
                context, bench, new WorkerDriver(bench.router(), 0, FrameSource.of(frames, FlowOrder.BURST)), peer);
        peer.finish();
        return new ForkResult(pairs, null);
    }

    private static NativePeer start(RaceContext context, List<byte[]> frames) throws IOException {
        PeerInputFile hops = new PeerInputFile();
        for (int hop = 0; hop < BenchRouter.HOPS; hop++) {
            ByteBuffer header = UdpFrames.putMac(ByteBuffer.allocate(16), BenchRouter.neighbourMac(hop));
            UdpFrames.putMac(header, BenchRouter.portMac(hop)).putShort((short) 0x8847);
            hops.add(header.order(ByteOrder.nativeOrder()).putShort((short) hop).array());
        }
        hops.write(context.scratch(), "hops.bin");
        PeerInputFile flows = new PeerInputFile();
        frames.forEach(flows::add);
        flows.write(context.scratch(), "frames.bin");
        return new NativePeer(context);
    }

    /** The legs' counters must hold every frame and every byte, in the shares of the weights. */
    private static void checkLegCounters(Router router, RouteWorkload routed) {
        long[] packets = new long[BenchRouter.HOPS];
        long bytes = 0;
        for (int group = 0; group < Math.min(BenchRouter.SHARED_GROUPS, routed.entries()); group++) {
            List<Traffic> legs = router.tables().legTraffic(routed.targetOf(group));
            for (int leg = 0; leg < packets.length; leg++) {
                packets[leg] += legs.get(leg).packets();
                bytes += legs.get(leg).bytes();
            }
        }
        long frames = router.counters().forwarded();
        boolean sharesHold =
                IntStream.range(0, packets.length).allMatch(leg -> isShareOfLeg((double) packets[leg] / frames, leg));
        if (Arrays.stream(packets).sum() != frames || bytes != frames * UdpFrames.MIN_BYTES || !sharesHold) {
            throw new WorkNotDone("Of " + frames + " frames, the legs counted " + Arrays.toString(packets) + ", with "
                    + bytes + " bytes.");
        }
    }

    private static boolean isShareOfLeg(double share, int leg) {
        return Math.abs(share - BenchRouter.PERCENTS.get(leg) / 100.0) <= SHARE_TOLERANCE;
    }

    /** The two hash differently, so ours is made to take each leg in turn, by taking down the others. */
    private static void checkEachLeg(BenchRouter bench, List<byte[]> frames, ByteBuffer answers) {
        for (int leg = 0; leg < BenchRouter.HOPS; leg++) {
            int only = leg;
            IntStream.range(0, BenchRouter.HOPS)
                    .forEach(signal -> bench.router().setSignal(signal, signal == only, 0));
            double share = checkBytes(bench, frames, answers.rewind(), port -> port == only);
            if (!isShareOfLeg(share, leg)) {
                throw new WorkNotDone("The C floor sent " + Units.showPercent(share) + " on leg " + leg + ".");
            }
        }
    }

    /** Compares the peer's frames on the chosen ports with ours, and returns what share of its frames those were. */
    static double checkBytes(BenchRouter bench, List<byte[]> frames, ByteBuffer answers, IntPredicate ports) {
        WorkerDriver driver = new WorkerDriver(bench.router(), 0, FrameSource.of(frames, FlowOrder.BURST));
        int compared = 0;
        while (answers.hasRemaining()) {
            Burst ours = driver.forwardBurst();
            for (int i = 0; i < FlowOrder.BURST; i++) {
                int port = answers.getInt();
                byte[] theirs = new byte[answers.getInt()];
                answers.get(theirs);
                if (!ports.test(port)) {
                    continue;
                }
                compared++;
                if (port != ours.outPort(i) || !Arrays.equals(theirs, ours.toBytes(i))) {
                    throw new WorkNotDone(
                            "The C floor wrote " + HexFormat.of().formatHex(theirs) + " to port " + port + ", and we "
                                    + HexFormat.of().formatHex(ours.toBytes(i)) + " to port " + ours.outPort(i) + ".");
                }
            }
        }
        return (double) compared / driver.offered();
    }
}
