package dev.switchback.bench.peers;

import dev.switchback.bench.workload.BenchRouter;
import dev.switchback.bench.workload.FlowOrder;
import dev.switchback.bench.workload.FlowSet;
import dev.switchback.bench.workload.MixTable;
import dev.switchback.bench.workload.Operation;
import dev.switchback.bench.workload.PrefixBits;
import dev.switchback.bench.workload.WorkerDriver;
import dev.switchback.forwarding.hash.FlowHash;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** The mix against {@code mix.c}, which is given the same tables and frames and must write the same bytes. */
final class MixFloorRace {
    private static final int MAX_LABELS = 3;
    private static final int HEADER_ROOM_BYTES = 32;

    private MixFloorRace() {}

    static ForkResult run(RaceContext context) throws IOException {
        NativePeer.compile(context.scratch(), "mix.c", "");
        long seed = context.settings().seed();
        int size = Operation.DEFAULT_SIZE;
        try (BenchRouter bench = new BenchRouter(
                Operation.MIX.config(size, FlowHash.named("fast")).build())) {
            FlowSet flows = FlowSet.draw(Operation.MIX.install(bench, size, seed), seed);
            writeHops(context.scratch());
            writeTable(context.scratch(), MixTable.ofAllKinds(size, seed));
            writeFrames(context.scratch(), flows.frames());
            NativePeer peer = new NativePeer(context);
            WorkerDriver driver = flows.checkedDriver(bench.router(), 0, FlowOrder.BURST);
            List<SlicePair> pairs = FloorRace.race(context, bench, driver, peer);
            peer.finish();
            FloorRace.checkBytes(bench, flows.frames(), peer.answers(), port -> true);
            return new ForkResult(pairs, null);
        }
    }

    private static void writeHops(ScratchFolder scratch) throws IOException {
        PeerInputFile hops = new PeerInputFile();
        for (int hop = 0; hop < MixTable.HOPS; hop++) {
            byte[] header = MixTable.headerOf(hop);
            hops.add(MixTable.portOf(hop), header.length)
                    .add(new byte[HEADER_ROOM_BYTES - header.length])
                    .add(header);
        }
        hops.write(scratch, "hops.bin");
    }

    private static void writeTable(ScratchFolder scratch, MixTable table) throws IOException {
        PeerInputFile entries = new PeerInputFile();
        PeerInputFile legs = new PeerInputFile();
        Map<MixTable.Legs, Integer> firstLegs = new HashMap<>();
        int legCount = 0;
        for (MixTable.Entry entry : table.entries()) {
            MixTable.Legs target = entry.target();
            if (firstLegs.putIfAbsent(target, legCount) == null) {
                target.legs().forEach(leg -> addLeg(legs, leg));
                legCount += target.legs().size();
            }
            PrefixBits prefix = entry.prefix() == null ? PrefixBits.ALL4 : entry.prefix();
            entries.add(entry.label(), prefix.ipv6() ? 1 : 0, prefix.length())
                    .add(firstLegs.getOrDefault(target, 0), target.legs().size(), target.salt())
                    .add(ByteBuffer.allocate(16)
                            .putLong(prefix.high())
                            .putLong(prefix.low())
                            .array());
        }
        entries.write(scratch, "entries.bin");
        legs.write(scratch, "legs.bin");
        PeerInputFile weights = new PeerInputFile();
        BenchRouter.PERCENTS.forEach(weights::add);
        weights.write(scratch, "percents.bin");
    }

    /** The labels are aligned to the right. */
    private static void addLeg(PeerInputFile legs, MixTable.LabelledHop leg) {
        legs.add(leg.hop(), leg.labels().size())
                .add(new int[MAX_LABELS - leg.labels().size()]);
        leg.labels().forEach(legs::add);
    }

    private static void writeFrames(ScratchFolder scratch, List<byte[]> frames) throws IOException {
        PeerInputFile bytes = new PeerInputFile();
        PeerInputFile starts = new PeerInputFile().add(0);
        int end = 0;
        for (byte[] frame : frames) {
            bytes.add(frame);
            end += frame.length;
            starts.add(end);
        }
        bytes.write(scratch, "frames.bin");
        starts.write(scratch, "starts.bin");
    }
}
