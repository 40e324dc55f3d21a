package dev.switchback.bench.peers;

import dev.switchback.bench.workload.FlowSet;
import dev.switchback.bench.workload.Flows;
import dev.switchback.bench.workload.MixTable;
import dev.switchback.bench.workload.Net;
import dev.switchback.bench.workload.Operation;
import dev.switchback.bench.workload.Pump;
import dev.switchback.bench.workload.Rig;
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

    static Heat run(Track track) throws IOException {
        NativePeer.compile(track.scratch(), "mix.c", "");
        long seed = track.settings().seed();
        int size = Operation.DEFAULT_SIZE;
        try (Rig rig =
                new Rig(Operation.MIX.config(size, FlowHash.named("fast")).build())) {
            FlowSet flows = FlowSet.draw(Operation.MIX.install(rig, size, seed), seed);
            writeHops(track.scratch());
            writeTable(track.scratch(), MixTable.ofAllKinds(size, seed));
            writeFrames(track.scratch(), flows.frames());
            NativePeer peer = new NativePeer(track);
            Pump pump = flows.checkedPump(rig.router(), 0, Flows.BURST);
            List<Pair> pairs = FloorRace.race(track, rig, pump, peer);
            peer.finish();
            FloorRace.checkBytes(rig, flows.frames(), peer.answers(), port -> true);
            return new Heat(pairs, null);
        }
    }

    private static void writeHops(Scratch scratch) throws IOException {
        Records hops = new Records();
        for (int hop = 0; hop < MixTable.HOPS; hop++) {
            byte[] header = MixTable.headerOf(hop);
            hops.add(MixTable.portOf(hop), header.length)
                    .add(new byte[HEADER_ROOM_BYTES - header.length])
                    .add(header);
        }
        hops.write(scratch, "hops.bin");
    }

    private static void writeTable(Scratch scratch, MixTable table) throws IOException {
        Records entries = new Records();
        Records legs = new Records();
        Map<MixTable.Legs, Integer> firstLegs = new HashMap<>();
        int legCount = 0;
        for (MixTable.Entry entry : table.entries()) {
            MixTable.Legs target = entry.target();
            if (firstLegs.putIfAbsent(target, legCount) == null) {
                target.legs().forEach(leg -> addLeg(legs, leg));
                legCount += target.legs().size();
            }
            Net prefix = entry.prefix() == null ? Net.ALL4 : entry.prefix();
            entries.add(entry.label(), prefix.ipv6() ? 1 : 0, prefix.length())
                    .add(firstLegs.getOrDefault(target, 0), target.legs().size(), target.salt())
                    .add(ByteBuffer.allocate(16)
                            .putLong(prefix.high())
                            .putLong(prefix.low())
                            .array());
        }
        entries.write(scratch, "entries.bin");
        legs.write(scratch, "legs.bin");
        Records weights = new Records();
        Rig.PERCENTS.forEach(weights::add);
        weights.write(scratch, "percents.bin");
    }

    /** The labels are aligned to the right. */
    private static void addLeg(Records legs, MixTable.LabelledHop leg) {
        legs.add(leg.hop(), leg.labels().size())
                .add(new int[MAX_LABELS - leg.labels().size()]);
        leg.labels().forEach(legs::add);
    }

    private static void writeFrames(Scratch scratch, List<byte[]> frames) throws IOException {
        Records bytes = new Records();
        Records starts = new Records().add(0);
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
