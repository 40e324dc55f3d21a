package dev.switchback.forwarding.internal.pipeline;

import dev.switchback.forwarding.internal.batch.FrameRecord;
import dev.switchback.forwarding.internal.batch.PacketState;
import dev.switchback.forwarding.internal.batch.TopHeader;
import dev.switchback.forwarding.internal.batch.WorkerCounters;
import dev.switchback.forwarding.internal.burst.BurstFrames;
import dev.switchback.forwarding.internal.burst.Descriptor;
import dev.switchback.forwarding.internal.compiled.GroupRecord;
import dev.switchback.forwarding.internal.compiled.TargetWord;
import dev.switchback.forwarding.internal.pipeline.choose.LegSearch;
import dev.switchback.forwarding.internal.pipeline.perpacket.PerPacketPath;
import dev.switchback.forwarding.internal.pipeline.perpacket.Stages;
import dev.switchback.forwarding.internal.pipeline.rewrite.ChainRewriter;
import dev.switchback.forwarding.internal.table.EngineSettings;
import dev.switchback.forwarding.internal.table.PublishedTables;
import dev.switchback.forwarding.packet.DropReason;

/** Finishes, one at a time, the frames of a batch that the rewrite's loop does not send. */
final class Leftovers {
    private final PacketState packet;
    private final TopHeader header;
    private final LegSearch legs;
    private final ChainRewriter chains;
    private final WorkerCounters counters;
    private final PerPacketPath perPacket;
    private final int worker;
    private final boolean countsByLeg;

    Leftovers(EngineSettings settings, int worker, Stages stages, PerPacketPath perPacket) {
        this.worker = worker;
        this.perPacket = perPacket;
        packet = stages.packet();
        header = stages.header();
        legs = stages.legs();
        chains = stages.rewriter();
        counters = stages.counters();
        countsByLeg = settings.countByLeg();
    }

    /** Gives a frame its verdict. If {@code direct}, its record has the one leg that it takes. */
    void finish(BurstFrames burst, long frame, boolean direct, PublishedTables tables) {
        int index = FrameRecord.index(frame);
        switch (FrameRecord.outcome(frame)) {
            case FrameRecord.IN_STAGES -> {
                FrameRecord.setOutcome(frame, FrameRecord.LEFT);
                sendByChain(burst, frame, direct, tables);
            }
            case FrameRecord.PUNTED -> {
                long start = burst.address + Descriptor.offset(burst.inputs[index]);
                burst.results[index] = Descriptor.punted(burst.inputs[index], (int) (FrameRecord.top(frame) - start));
                counters.add(WorkerCounters.PUNTED, 1);
            }
            case FrameRecord.DISCARDED -> drop(burst, index, DropReason.DISCARDED);
            default -> {
                packet.forgetHash();
                perPacket.forward(burst, index, FrameRecord.counted(frame), tables);
            }
        }
    }

    private void sendByChain(BurstFrames burst, long frame, boolean direct, PublishedTables tables) {
        int index = FrameRecord.index(frame);
        header.enter(frame);
        packet.start = burst.address + Descriptor.offset(burst.inputs[index]);
        packet.inPort = burst.inPort(index);
        boolean countedByLeg = countsByLeg && !packet.isLabelled();
        int outcome = direct ? legs.accept(FrameRecord.leg(frame)) : legs.resolve(null);
        long result = outcome == LegSearch.NEXT_HOP ? chains.send(burst.address) : ChainRewriter.DECLINED;
        if (outcome == LegSearch.DEAD) {
            drop(burst, index, DropReason.NO_LIVE_LEG);
        } else if (result == ChainRewriter.RATE_LIMITED) {
            drop(burst, index, DropReason.RATE_LIMITED);
        } else if (result == ChainRewriter.DECLINED) {
            perPacket.forward(burst, index, FrameRecord.counted(frame) + (countedByLeg ? 0 : 1), tables);
        } else {
            burst.results[index] = result;
            if (countedByLeg) {
                GroupRecord.count(TargetWord.record(packet.target), worker, packet.legIndex, packet.frameBytes);
            }
        }
    }

    private void drop(BurstFrames burst, int index, DropReason reason) {
        burst.results[index] = Descriptor.dropped(burst.inputs[index], reason);
        counters.drop(reason);
    }
}
