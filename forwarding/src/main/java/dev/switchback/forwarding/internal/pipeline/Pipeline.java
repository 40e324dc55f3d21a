package dev.switchback.forwarding.internal.pipeline;

import dev.switchback.forwarding.internal.batch.Batch;
import dev.switchback.forwarding.internal.batch.FrameList;
import dev.switchback.forwarding.internal.batch.FrameRecord;
import dev.switchback.forwarding.internal.batch.Hasher;
import dev.switchback.forwarding.internal.batch.PacketState;
import dev.switchback.forwarding.internal.batch.TopHeader;
import dev.switchback.forwarding.internal.batch.WorkerCounters;
import dev.switchback.forwarding.internal.burst.BurstFrames;
import dev.switchback.forwarding.internal.compiled.GroupRecord;
import dev.switchback.forwarding.internal.compiled.RecordLiveness;
import dev.switchback.forwarding.internal.compiled.TargetWord;
import dev.switchback.forwarding.internal.pipeline.choose.Chooser;
import dev.switchback.forwarding.internal.pipeline.choose.LegSearch;
import dev.switchback.forwarding.internal.pipeline.lookup.LabelLookup;
import dev.switchback.forwarding.internal.pipeline.lookup.RouteLookup;
import dev.switchback.forwarding.internal.pipeline.parse.Parser;
import dev.switchback.forwarding.internal.pipeline.perpacket.PerPacketPath;
import dev.switchback.forwarding.internal.pipeline.perpacket.Stages;
import dev.switchback.forwarding.internal.pipeline.program.ProgramCalls;
import dev.switchback.forwarding.internal.pipeline.rewrite.ChainRewriter;
import dev.switchback.forwarding.internal.pipeline.rewrite.Rewriter;
import dev.switchback.forwarding.internal.table.ForwardingState;
import dev.switchback.forwarding.internal.table.PublishedTables;
import dev.switchback.forwarding.program.PacketProgram;
import org.jspecify.annotations.Nullable;

/** One worker's stages, which it runs over a burst in batches. */
public final class Pipeline {
    /** For so many frames after a batch in which it sent under half, the loop of plain swaps is skipped. */
    private static final int FRAMES_WITHOUT_TRANSIT_LOOP = 16_384;

    /** A small batch says little, so it is believed only for so many times its size. */
    private static final int MAX_BATCHES_WITHOUT_TRANSIT_LOOP = 64;

    public final WorkerCounters counters = new WorkerCounters();
    public final Hasher hasher;
    public final @Nullable ProgramCalls program;

    private final ForwardingState state;
    private final int worker;
    private final Batch batch;
    private final PacketState packet = new PacketState();
    private final RecordLiveness liveness = new RecordLiveness();
    private final TransitLoop transit;
    private final Parser parser;
    private final LabelLookup labels;
    private final RouteLookup routes;
    private final LegSearch legs;
    private final Chooser chooser;
    private final Rewriter rewriter;
    private final PerPacketPath perPacket;
    private final Leftovers leftovers;
    private final boolean countsByLeg;
    private int framesToSkipTransit;

    /** Whether the last batch had frames whose first leg was not simply up. */
    private boolean repairedLately;

    /** Is told how each frame of a burst was forwarded. */
    public interface FrameObserver extends LegSearch.Observer {
        /** The frame has its verdict. Its hash is unsigned, or -1 if it has none. */
        void finished(int index, long hash);
    }

    public Pipeline(ForwardingState state, int worker, @Nullable PacketProgram code, int programCounters) {
        this.state = state;
        this.worker = worker;
        batch = new Batch(state.memory, state.signals);
        TopHeader header = new TopHeader(state.settings, packet);
        hasher = new Hasher(state.settings, packet);
        program = code == null ? null : new ProgramCalls(code, programCounters, state, liveness);
        transit = new TransitLoop(state, worker, header.rules);
        parser = new Parser(state.memory, batch);
        labels = new LabelLookup(state, worker, batch, packet, header);
        routes = new RouteLookup(state, worker, batch, header.rules);
        legs = new LegSearch(state, packet, hasher, liveness);
        chooser = new Chooser(state, batch, hasher, liveness);
        rewriter = new Rewriter(header.rules);
        ChainRewriter chains = new ChainRewriter(state, worker, batch, packet, header, hasher);
        Stages stages = new Stages(batch, packet, header, hasher, legs, chains, counters, program);
        perPacket = new PerPacketPath(state, worker, stages);
        leftovers = new Leftovers(state.settings, worker, stages, perPacket);
        countsByLeg = state.settings.countByLeg();
    }

    /** Gives the first {@code count} frames their verdicts. */
    public void forward(BurstFrames burst, int count, long nowNs) {
        PublishedTables tables = start(state.snapshot(), count, nowNs);
        hasher.use(burst);
        if (program != null) {
            for (int index = 0; index < count; index++) {
                packet.forgetHash();
                perPacket.forward(burst, index, 0, tables);
            }
            return;
        }
        for (int from = 0; from < count; from += Batch.CAPACITY) {
            int to = Math.min(from + Batch.CAPACITY, count);
            batch.end = batch.records;
            if (framesToSkipTransit > 0) {
                framesToSkipTransit -= to - from;
                parser.add(burst, from, to);
            } else {
                sendTransit(burst, from, to);
            }
            if (batch.end != batch.records) {
                runStages(burst, tables);
            }
        }
    }

    /** As {@link #forward}, but every frame takes the per-packet path. */
    public void explain(BurstFrames burst, int count, long nowNs, PublishedTables tables, FrameObserver observer) {
        start(tables, count, nowNs);
        for (int index = 0; index < count; index++) {
            packet.forgetHash();
            legs.observe(observer);
            try {
                perPacket.forward(burst, index, 0, tables);
            } finally {
                legs.observe(null);
            }
            observer.finished(index, perPacket.lastHash());
        }
    }

    private PublishedTables start(PublishedTables tables, int count, long nowNs) {
        counters.add(WorkerCounters.RECEIVED, count);
        batch.version = tables.version();
        batch.nowNs = nowNs;
        liveness.useVersion(tables.version());
        return tables;
    }

    /** Sends the plain swaps and pops, and gives the parser the other frames. */
    private void sendTransit(BurstFrames burst, int from, int to) {
        transit.warm(burst, from, to);
        int left = 0;
        for (int first = from; first < to; first += Long.SIZE) {
            long others = transit.forward(burst, first, Math.min(first + Long.SIZE, to));
            left += Long.bitCount(others);
            for (long rest = others; rest != 0; rest &= rest + Long.lowestOneBit(rest)) {
                int k = Long.numberOfTrailingZeros(rest);
                parser.add(burst, first + k, first + k + Long.numberOfTrailingZeros(~(rest >>> k)));
            }
        }
        if (2 * left > to - from) {
            framesToSkipTransit = Math.min(FRAMES_WITHOUT_TRANSIT_LOOP, (to - from) * MAX_BATCHES_WITHOUT_TRANSIT_LOOP);
        }
    }

    private void runStages(BurstFrames burst, PublishedTables tables) {
        parser.finish();
        batch.grouped.clear();
        if (batch.labelled != 0) {
            labels.lookUp();
        }
        if (batch.ipv4 != 0) {
            routes.lookUpIpv4(tables);
        }
        if (batch.ipv6 != 0) {
            routes.lookUpIpv6(tables);
        }
        if (batch.others != 0) {
            routes.sortOthers();
        }
        chooser.chooseFirstLegs();
        rewrite(burst, tables);
        if (countsByLeg) {
            countByLeg();
        }
    }

    /**
     * The rewrite tests each leg's signals with a branch, which costs little while all are up. After a failure that branch
     * would be unpredictable, so the frames to repair are then sorted out first. Frames are finished in the order of their
     * arrival, on which rate limits and the numbering of extra frames depend.
     */
    private void rewrite(BurstFrames burst, PublishedTables tables) {
        boolean repaired = repairedLately;
        repairedLately = repaired && chooser.repair(batch.records);
        long end = batch.end;
        long frame = batch.records;
        while ((frame = rewriter.send(burst.results, burst.address, frame, end)) != end) {
            boolean direct = chooser.hasDirectLeg(frame);
            if (direct || repaired || FrameRecord.leg(frame) == batch.noLeg) {
                leftovers.finish(burst, frame, direct, tables);
                frame += FrameRecord.BYTES;
            } else {
                repaired = true;
                repairedLately = chooser.repair(frame);
            }
        }
    }

    /** Every route's target is a group when the router counts by leg. */
    private void countByLeg() {
        long end = batch.grouped.end;
        for (long at = batch.grouped.start; at != end; at += FrameList.ITEM_BYTES) {
            long frame = FrameList.frameAt(at);
            if (((FrameRecord.kind(frame) & FrameRecord.LABEL) | FrameRecord.outcome(frame)) == 0) {
                GroupRecord.count(
                        TargetWord.record(FrameRecord.target(frame)),
                        worker,
                        FrameRecord.legIndex(frame),
                        FrameRecord.bytes(frame));
            }
        }
    }
}
