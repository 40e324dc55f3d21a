package dev.switchback.forwarding.stress;

import dev.switchback.forwarding.internal.memory.Registry;
import java.lang.invoke.VarHandle;
import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.Expect;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.I_Result;

/** A worker loads a number plainly, as it does from a record, and must then find the whole object of that number. */
@JCStressTest
@State
@Outcome(
        id = {"0", "7"},
        expect = Expect.ACCEPTABLE,
        desc = "The number was not published yet, or its object was whole.")
@Outcome(expect = Expect.FORBIDDEN, desc = "The object was half made.")
public class RegistryStress {
    private final Registry<int[]> registry = new Registry<>();
    private int published = -1;

    @Actor
    public void editor() {
        int[] object = {-1};
        object[0] = 7;
        int id = registry.add(object);
        VarHandle.releaseFence();
        published = id;
    }

    @Actor
    public void worker(I_Result result) {
        int id = published;
        result.r1 = id < 0 ? 0 : registry.get(id)[0];
    }
}
