package dev.switchback.forwarding.internal.pipeline.program;

import dev.switchback.forwarding.internal.Require;
import dev.switchback.forwarding.internal.batch.PacketState;
import dev.switchback.forwarding.internal.compiled.GroupRecord;
import dev.switchback.forwarding.internal.compiled.RecordLiveness;
import dev.switchback.forwarding.internal.table.ForwardingState;
import dev.switchback.forwarding.packet.DropReason;
import dev.switchback.forwarding.packet.internal.Mpls;
import dev.switchback.forwarding.program.PacketProgram;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * One worker's calls to its packet program. The program sees only copies on the heap, so nothing that it keeps or shares
 * with other threads can reach raw memory.
 */
public final class ProgramCalls {
    /** In place of a leg: the packet is dropped, for the {@link #fault}. */
    public static final int DROPPED = -3;

    /** What the program has asked for in this lookup. */
    public final PacketView view;

    private final PacketProgram.Handler handler;
    private final ChoiceView choice;
    private final int claimed;
    private volatile @Nullable Throwable firstFailure;
    private boolean failed;
    private boolean bypassAllowed;

    public ProgramCalls(PacketProgram program, int counters, ForwardingState state, RecordLiveness liveness) {
        claimed = program.claimedLabels().stream()
                .mapToInt(label -> 1 << Require.range("a claimed label", label, 0, Mpls.FIRST_UNRESERVED - 1))
                .sum();
        view = new PacketView(counters);
        choice = new ChoiceView(state, liveness);
        handler = Objects.requireNonNull(program.newHandler(), "the program's handler");
    }

    public boolean claims(int label) {
        return label < Mpls.FIRST_UNRESERVED && (claimed >>> label & 1) != 0;
    }

    /** Shows the program a packet whose lookup begins. */
    public void show(PacketState packet, int inPort, int hash, long nowNs) {
        view.read(packet, inPort, hash, nowNs);
        failed = false;
    }

    /** For a claimed label on top. */
    public void onLabel() {
        try {
            handler.onLabel(view);
        } catch (Throwable anything) {
            fail(anything);
        }
    }

    /** Returns the leg that the packet takes, or {@link #DROPPED}. */
    public int onChoice(long group, int leg, int trafficClass) {
        choice.read(group, leg, trafficClass);
        try {
            handler.onChoice(view, choice);
        } catch (Throwable anything) {
            fail(anything);
        }
        return fault() != null ? DROPPED : Math.min(choice.chosen(), GroupRecord.legCount(group) - 1);
    }

    /** Says whether the packet may take its bypass. If not, it may have a {@link #fault}. */
    public boolean onBypass() {
        try {
            bypassAllowed = handler.onBypass(view);
        } catch (Throwable anything) {
            fail(anything);
        }
        return bypassAllowed && fault() == null;
    }

    private void fail(Throwable thrown) {
        failed = true;
        if (firstFailure == null) {
            firstFailure = thrown;
        }
    }

    /** Why the program's packet is dropped, or null. */
    public @Nullable DropReason fault() {
        if (failed) {
            return DropReason.PROGRAM_FAILED;
        }
        return view.isDropped() ? DropReason.PROGRAM_DROPPED : null;
    }

    /** From any thread: the first thing that the handler threw, or null. */
    public @Nullable Throwable firstFailure() {
        return firstFailure;
    }
}
