package dev.switchback.forwarding.stress;

import dev.switchback.forwarding.internal.memory.Epochs;
import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.Expect;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.I_Result;

/** The link and the records are plain fields, as table slots are: only the epochs order them. */
@JCStressTest
@State
@Outcome(
        id = {"1", "2"},
        expect = Expect.ACCEPTABLE,
        desc = "The reader saw the old record or the new.")
@Outcome(expect = Expect.FORBIDDEN, desc = "The reader saw a record that had been reclaimed.")
public class ReclamationStress {
    private final Epochs epochs = new Epochs(1);
    private final int[] records = {1, 2};
    private int link;

    @Actor
    public void writer() {
        link = 1;
        if (epochs.hasPassed(epochs.advance())) {
            records[0] = -1;
        }
    }

    @Actor
    public void reader(I_Result result) {
        epochs.reader(0).enter();
        result.r1 = records[link];
        epochs.reader(0).exit();
    }
}
