package dev.switchback.forwarding.internal.pipeline.perpacket;

import dev.switchback.forwarding.internal.batch.Batch;
import dev.switchback.forwarding.internal.batch.Hasher;
import dev.switchback.forwarding.internal.batch.PacketState;
import dev.switchback.forwarding.internal.batch.TopHeader;
import dev.switchback.forwarding.internal.pipeline.program.ProgramCalls;
import dev.switchback.forwarding.packet.DropReason;
import dev.switchback.forwarding.packet.internal.Mpls;
import dev.switchback.forwarding.packet.internal.Wire;
import org.jspecify.annotations.Nullable;

/** Shows a packet to the router's program, and applies the pops and pushes that it asks for. For one worker. */
final class ProgramOperations {
    final ProgramCalls calls;

    private final Batch batch;
    private final PacketState packet;
    private final TopHeader header;
    private final Hasher hasher;

    ProgramOperations(ProgramCalls calls, Stages stages) {
        this.calls = calls;
        batch = stages.batch();
        packet = stages.packet();
        header = stages.header();
        hasher = stages.hasher();
    }

    /** Before each lookup. */
    void show() {
        calls.show(packet, packet.inPort, hasher.ensure() ? packet.hash : 0, batch.nowNs);
    }

    /** Returns why the packet must be dropped, or null. */
    @Nullable
    DropReason pop() {
        DropReason fault = null;
        for (int left = calls.view.pops(); left > 0 && fault == null; left--) {
            fault = packet.isLabelled() ? header.pop() : DropReason.PROGRAM_FAILED;
        }
        return fault;
    }

    /** Pushes the labels that the program gave, if there are no more than so many. Says whether it did. */
    boolean push(long roomForLabels) {
        int count = calls.view.pushes();
        for (int index = 0; index < count && count <= roomForLabels; index++) {
            header.writeTtl();
            int bits = (int) header.labelBits(0);
            Wire.put32(packet.top - Mpls.BYTES, Mpls.entry(calls.view.pushed(index), 0, false, 0) | bits);
            header.read(packet.top - Mpls.BYTES, true);
        }
        return count <= Math.max(0, roomForLabels);
    }
}
