package dev.switchback.forwarding.stress;

import dev.switchback.forwarding.internal.memory.Epochs;
import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.Expect;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.I_Result;

/** A worker that races with closing either finishes first or is refused. */
@JCStressTest
@State
@Outcome(
        id = {"1", "0"},
        expect = Expect.ACCEPTABLE,
        desc = "The reader came first, or was refused.")
@Outcome(expect = Expect.FORBIDDEN, desc = "The reader saw freed memory.")
public class CloseStress {
    private final Epochs epochs = new Epochs(1);
    private int memory = 1;

    @Actor
    public void closer() {
        epochs.close();
        memory = -1;
    }

    @Actor
    public void reader(I_Result result) {
        try {
            epochs.reader(0).enter();
        } catch (IllegalStateException refused) {
            result.r1 = 0;
            return;
        }
        result.r1 = memory;
        epochs.reader(0).exit();
    }
}
