package dev.switchback.forwarding.internal.pipeline.perpacket;

import dev.switchback.forwarding.internal.batch.Batch;
import dev.switchback.forwarding.internal.batch.Hasher;
import dev.switchback.forwarding.internal.batch.PacketState;
import dev.switchback.forwarding.internal.batch.TopHeader;
import dev.switchback.forwarding.internal.batch.WorkerCounters;
import dev.switchback.forwarding.internal.pipeline.choose.LegSearch;
import dev.switchback.forwarding.internal.pipeline.program.ProgramCalls;
import dev.switchback.forwarding.internal.pipeline.rewrite.ChainRewriter;
import org.jspecify.annotations.Nullable;

/** The parts of one worker's pipeline that the per-packet path uses too. */
public record Stages(
        Batch batch,
        PacketState packet,
        TopHeader header,
        Hasher hasher,
        LegSearch legs,
        ChainRewriter rewriter,
        WorkerCounters counters,
        @Nullable ProgramCalls program) {}
