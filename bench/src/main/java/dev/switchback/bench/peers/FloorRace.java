package dev.switchback.bench.peers;

import dev.switchback.bench.workload.Feed;
import dev.switchback.bench.workload.FlowSet;
import dev.switchback.bench.workload.Flows;
import dev.switchback.bench.workload.Frames;
import dev.switchback.bench.workload.Net;
import dev.switchback.bench.workload.Operation;
import dev.switchback.bench.workload.PrefixTable;
import dev.switchback.bench.workload.Pump;
import dev.switchback.bench.workload.Rig;
import dev.switchback.bench.workload.RouteWorkload;
import dev.switchback.bench.workload.WorkNotDone;
import dev.switchback.bench.workload.Workload;
import dev.switchback.control.plan.internal.Units;
import dev.switchback.forwarding.Burst;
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

    static Heat swap(Track track, int labels) throws IOException {
        NativePeer.compile(track.scratch(), "floor.c", "-DPUSH=0");
        Records table = new Records();
        for (int entry = 0; entry < labels; entry++) {
            table.add(Rig.inLabel(entry), Rig.outLabel(entry), Rig.hopOf(entry));
        }
        table.write(track.scratch(), "labels.bin");
        try (Rig rig = new Rig(Rig.sizedFor(labels, 0).build())) {
            List<byte[]> frames = frames(track, Operation.SWAP.install(rig, labels, 0));
            NativePeer peer = start(track, frames);
            Heat heat = race(track, rig, frames, peer);
            checkBytes(rig, frames, peer.answers(), port -> true);
            return heat;
        }
    }

    static Heat push(Track track) throws IOException {
        NativePeer.compile(track.scratch(), "floor.c", "-DPUSH=1");
        PrefixTable table = track.settings().table(false);
        Records routes = new Records();
        for (int entry = 0; entry < table.size(); entry++) {
            Net prefix = table.prefixes().get(entry);
            routes.add(prefix.bits4(), prefix.length(), entry % Rig.EXITS);
        }
        routes.write(track.scratch(), "routes.bin");
        Records legs = new Records();
        for (int i = 0; i < Rig.EXITS * Rig.HOPS; i++) {
            legs.add(Rig.legLabel(i / Rig.HOPS, i % Rig.HOPS), i % Rig.HOPS, Rig.PERCENTS.get(i % Rig.HOPS));
        }
        legs.write(track.scratch(), "legs.bin");
        try (Rig rig = new Rig(Rig.sizedFor(0, table.size()).build())) {
            List<byte[]> frames = frames(track, RouteWorkload.multipath(rig, table));
            NativePeer peer = start(track, frames);
            Heat heat = race(track, rig, frames, peer);
            checkEachLeg(rig, frames, peer.answers());
            return heat;
        }
    }

    static List<byte[]> frames(Track track, Workload workload) {
        return FlowSet.draw(workload, track.settings().seed()).frames();
    }

    /** Races a router's only worker against a peer, and checks that it forwarded every frame. */
    static List<Pair> race(Track track, Rig rig, Pump pump, Contender peer) {
        List<Pair> pairs = track.race(track.repeating(pump::step), peer);
        Pump.checkForwarded(rig.router(), pump.offered());
        return pairs;
    }

    private static Heat race(Track track, Rig rig, List<byte[]> frames, NativePeer peer) throws IOException {
        List<Pair> pairs = race(track, rig, new Pump(rig.router(), 0, Feed.of(frames, Flows.BURST)), peer);
        peer.finish();
        return new Heat(pairs, null);
    }

    private static NativePeer start(Track track, List<byte[]> frames) throws IOException {
        Records hops = new Records();
        for (int hop = 0; hop < Rig.HOPS; hop++) {
            ByteBuffer header = Frames.putMac(ByteBuffer.allocate(16), Rig.neighbourMac(hop));
            Frames.putMac(header, Rig.portMac(hop)).putShort((short) 0x8847);
            hops.add(header.order(ByteOrder.nativeOrder()).putShort((short) hop).array());
        }
        hops.write(track.scratch(), "hops.bin");
        Records flows = new Records();
        frames.forEach(flows::add);
        flows.write(track.scratch(), "frames.bin");
        return new NativePeer(track);
    }

    /** The two hash differently, so ours is made to take each leg in turn, by taking down the others. */
    private static void checkEachLeg(Rig rig, List<byte[]> frames, ByteBuffer answers) {
        for (int leg = 0; leg < Rig.HOPS; leg++) {
            int only = leg;
            IntStream.range(0, Rig.HOPS).forEach(signal -> rig.router().setSignal(signal, signal == only, 0));
            double share = checkBytes(rig, frames, answers.rewind(), port -> port == only);
            if (Math.abs(share - Rig.PERCENTS.get(leg) / 100.0) > SHARE_TOLERANCE) {
                throw new WorkNotDone("The C floor sent " + Units.showPercent(share) + " on leg " + leg + ".");
            }
        }
    }

    /** Holds the peer's frames on the chosen ports against ours, and returns what share of its frames those were. */
    static double checkBytes(Rig rig, List<byte[]> frames, ByteBuffer answers, IntPredicate ports) {
        Pump pump = new Pump(rig.router(), 0, Feed.of(frames, Flows.BURST));
        int compared = 0;
        while (answers.hasRemaining()) {
            Burst ours = pump.forwardBurst();
            for (int i = 0; i < Flows.BURST; i++) {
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
        return (double) compared / pump.offered();
    }
}
