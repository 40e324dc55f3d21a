package dev.switchback.forwarding.internal.pipeline;

import dev.switchback.forwarding.internal.batch.Batch;
import dev.switchback.forwarding.internal.batch.FrameRecord;
import dev.switchback.forwarding.internal.batch.Hasher;
import dev.switchback.forwarding.internal.batch.TopHeader;
import dev.switchback.forwarding.internal.batch.WorkerCounters;
import dev.switchback.forwarding.internal.burst.BurstFrames;
import dev.switchback.forwarding.internal.burst.Descriptor;
import dev.switchback.forwarding.internal.compiled.GroupRecord;
import dev.switchback.forwarding.internal.compiled.TargetWord;
import dev.switchback.forwarding.internal.pipeline.choose.Chooser;
import dev.switchback.forwarding.internal.pipeline.choose.LegSearch;
import dev.switchback.forwarding.internal.pipeline.lookup.LabelLookup;
import dev.switchback.forwarding.internal.pipeline.lookup.RouteLookup;
import dev.switchback.forwarding.internal.pipeline.parse.Parser;
import dev.switchback.forwarding.internal.pipeline.perpacket.PerPacketPath;
import dev.switchback.forwarding.internal.pipeline.perpacket.Stages;
import dev.switchback.forwarding.internal.pipeline.rewrite.ChainRewriter;
import dev.switchback.forwarding.internal.pipeline.rewrite.Rewriter;
import dev.switchback.forwarding.internal.table.ForwardingState;
import dev.switchback.forwarding.internal.table.PublishedTables;
import dev.switchback.forwarding.packet.DropReason;

/** One worker's stages, which it runs over a burst in batches of 64 frames. */
public final class Pipeline {
    /** For so many batches after one in which it swapped under half of the frames, the loop of plain swaps is skipped. */
    private static final int BATCHES_WITHOUT_SWAP_LOOP = 63;

    private static final DropReason[] REASONS = DropReason.values();

    public final WorkerCounters counters = new WorkerCounters();

    private final ForwardingState state;
    private final int worker;
    private final Batch batch;
    private final Hasher hasher;
    private final TransitLoop swaps;
    private final Parser parser;
    private final LabelLookup labels;
    private final RouteLookup routes;
    private final LegSearch legs;
    private final Chooser chooser;
    private final Rewriter rewriter;
    private final ChainRewriter chains;
    private final PerPacketPath perPacket;
    private final boolean countsByLeg;
    private int batchesToSkipSwaps;

    /** Whether the last batch had frames whose first leg was not simply up. */
    private boolean repairedLately;

    /** Is told how each frame of a burst was forwarded. */
    public interface FrameObserver extends LegSearch.Observer {
        /** The frame has its verdict. Its hash is unsigned, or -1 if it has none. */
        void finished(int index, long hash);
    }

    public Pipeline(ForwardingState state, int worker) {
        this.state = state;
        this.worker = worker;
        batch = new Batch(state.memory);
        TopHeader header = new TopHeader(state.settings);
        hasher = new Hasher(state.settings, batch);
        swaps = new TransitLoop(state, worker, header.rules);
        labels = new LabelLookup(state, worker, batch, header);
        routes = new RouteLookup(state, worker, batch, hasher);
        parser = new Parser(state.memory, batch);
        legs = new LegSearch(state, batch, hasher);
        chooser = new Chooser(batch, hasher, legs);
        rewriter = new Rewriter(state.settings, batch, header.rules);
        chains = new ChainRewriter(state, worker, batch, header, hasher);
        perPacket = new PerPacketPath(state, worker, new Stages(batch, header, hasher, legs, chains, counters));
        countsByLeg = state.settings.countByLeg();
    }

    /** Gives the first {@code count} frames their verdicts. */
    public void forward(BurstFrames burst, int count, long nowNs) {
        PublishedTables tables = start(state.snapshot(), count, nowNs);
        if (batchesToSkipSwaps == 0) {
            swaps.warm(burst, count);
        }
        for (int first = 0; first < count; first += Batch.CAPACITY) {
            int size = Math.min(Batch.CAPACITY, count - first);
            long frames = -1L >>> -size;
            if (batchesToSkipSwaps > 0) {
                batchesToSkipSwaps--;
            } else {
                frames = swaps.forward(burst, first, first + size);
                if (frames == 0) {
                    continue;
                }
                // A small batch says little, so it is believed for less long.
                batchesToSkipSwaps =
                        2 * Long.bitCount(frames) > size ? Math.min(4 * size, BATCHES_WITHOUT_SWAP_LOOP) : 0;
            }
            runStages(burst, first, frames, tables);
        }
    }

    /** As {@link #forward}, but every frame takes the per-packet path. */
    public void explain(BurstFrames burst, int count, long nowNs, PublishedTables tables, FrameObserver observer) {
        start(tables, count, nowNs);
        for (int index = 0; index < count; index++) {
            parser.parse(burst, index, 1);
            hasher.forget(-1);
            legs.observe(observer);
            try {
                perPacket.forward(burst, index, 1, tables);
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
        return tables;
    }

    private void runStages(BurstFrames burst, int first, long frames, PublishedTables tables) {
        parser.parse(burst, first, frames);
        hasher.forget(-1);
        if (batch.arrivedLabelled != 0) {
            labels.lookUp();
        }
        if (batch.ipv4 != 0) {
            routes.lookUpIpv4(tables);
        }
        if (batch.ipv6 != 0) {
            routes.lookUpIpv6(tables);
        }
        long sent = chooseAndRewrite(burst, first);
        if (sent != frames) {
            sent |= finishInOrder(burst, first, frames & ~sent, tables);
        }
        if (countsByLeg) {
            countByLeg(sent & (batch.ipv4 | batch.ipv6));
        }
    }

    /**
     * Returns the frames that it sent. The rewrite tests each leg's signals with a branch, which costs little while all
     * are up. After a failure that branch would be unpredictable, so the frames to repair are then sorted out first.
     */
    private long chooseAndRewrite(BurstFrames burst, int first) {
        long repaired = chooser.chooseFirstLegs();
        if (repairedLately) {
            repaired |= chooser.doubtful(batch.matched & ~repaired);
        }
        if (repaired != 0) {
            chooser.repair(repaired);
        }
        long sent = rewriter.send(burst, first, batch.matched);
        long late = sent == batch.matched ? 0 : chooser.doubtful(batch.matched & ~(sent | repaired));
        if (late != 0) {
            chooser.repair(late);
            sent |= rewriter.send(burst, first, batch.matched & late);
        }
        repairedLately = (repaired | late) != 0;
        return sent;
    }

    /**
     * Takes the rest of a batch in the order of arrival, on which rate limits and the numbering of extra frames depend.
     * Returns the frames that the stages sent.
     */
    private long finishInOrder(BurstFrames burst, int first, long frames, PublishedTables tables) {
        long sent = 0;
        for (long rest = frames; rest != 0; rest &= rest - 1) {
            int index = first + Long.numberOfTrailingZeros(rest);
            long frame = Batch.first(batch.records, rest);
            long bit = Long.lowestOneBit(rest);
            if ((batch.matched & bit) != 0) {
                if (((batch.paired | batch.chained) & bit) == 0) {
                    FrameRecord.setChain(frame, 1, 1);
                }
                sent |= chains.send(burst, index, frame, bit) ? bit : 0;
            }
            if ((batch.settled & bit) != 0) {
                settle(burst, index, frame);
            } else if ((sent & bit) == 0) {
                perPacket.forward(burst, index, bit, tables);
            }
        }
        return sent & ~batch.settled;
    }

    private void settle(BurstFrames burst, int index, long frame) {
        long input = burst.inputs[index];
        int outcome = FrameRecord.outcome(frame);
        if (outcome == FrameRecord.PUNT) {
            long start = burst.address + Descriptor.offset(input);
            burst.results[index] = Descriptor.punted(input, (int) (FrameRecord.top(frame) - start));
            counters.add(WorkerCounters.PUNTED, 1);
        } else {
            burst.results[index] = Descriptor.dropped(input, REASONS[outcome]);
            counters.drop(REASONS[outcome]);
        }
    }

    /** Every route's target is a group when the router counts by leg. */
    private void countByLeg(long frames) {
        long records = batch.records;
        for (long rest = frames; rest != 0; rest &= rest - 1) {
            long frame = Batch.first(records, rest);
            GroupRecord.count(
                    TargetWord.record(FrameRecord.target(frame)),
                    worker,
                    FrameRecord.legIndex(frame),
                    FrameRecord.bytes(frame));
        }
    }
}
