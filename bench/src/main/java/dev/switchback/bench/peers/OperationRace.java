package dev.switchback.bench.peers;

import dev.switchback.bench.workload.FlowOrder;
import dev.switchback.bench.workload.Operation;
import dev.switchback.bench.workload.WorkNotDone;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.List;

/**
 * The engine against itself: an operation against the mix, or against the same operation in another build. Each side
 * has its own copy of the engine's classes, so that neither runs code that was compiled for the other's traffic.
 */
final class OperationRace {
    private OperationRace() {}

    /** An operation in bursts of this size, against the mix in full bursts. */
    static ForkResult againstMix(RaceContext context, Operation operation, int burstSize) throws IOException {
        long seed = context.settings().seed();
        try (IsolatedRun ours = new IsolatedRun(IsolatedRun.thisEngine(), operation, burstSize, seed);
                IsolatedRun mix = new IsolatedRun(IsolatedRun.thisEngine(), Operation.MIX, FlowOrder.BURST, seed)) {
            return new ForkResult(context.raceSteps(ours::step, mix::step), null);
        }
    }

    /** An operation in this build, against the same in the engine of another. */
    static ForkResult againstBaseline(RaceContext context, Operation operation, Path baseline) throws IOException {
        long seed = context.settings().seed();
        IsolatedRun theirs;
        try {
            theirs = new IsolatedRun(baseline, operation, FlowOrder.BURST, seed);
        } catch (NoSuchMethodError | NoClassDefFoundError e) {
            return ForkResult.LACKING;
        } catch (WorkNotDone e) {
            throw new WorkNotDone("The baseline is wrong. " + e.getMessage());
        }
        try (theirs;
                IsolatedRun ours = new IsolatedRun(IsolatedRun.thisEngine(), operation, FlowOrder.BURST, seed)) {
            checkSameFrames(ours.sentFrames(), theirs.sentFrames());
            return new ForkResult(context.raceSteps(ours::step, theirs::step), null);
        }
    }

    static void checkSameFrames(List<ByteBuffer> ours, List<ByteBuffer> theirs) {
        for (int i = 0; i < ours.size(); i++) {
            if (!ours.get(i).equals(theirs.get(i))) {
                throw new WorkNotDone("The baseline sent " + describe(theirs.get(i)) + ", but this build sent "
                        + describe(ours.get(i)) + ".");
            }
        }
    }

    private static String describe(ByteBuffer sent) {
        byte[] frame = new byte[sent.limit() - Integer.BYTES];
        sent.get(Integer.BYTES, frame);
        return HexFormat.of().formatHex(frame) + " to port " + sent.getInt(0);
    }
}
