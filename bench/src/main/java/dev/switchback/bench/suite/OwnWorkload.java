package dev.switchback.bench.suite;

import dev.switchback.bench.workload.CopyingFrameSource;
import dev.switchback.control.ControlLoop;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.TearDown;
import org.openjdk.jmh.infra.BenchmarkParams;

/**
 * The time of one packet of a user's capture through the user's router. Only the frames that the router forwards are
 * timed, since a drop is cheaper and would flatter the figure.
 */
public class OwnWorkload extends SingleWorkerSuite {
    private ControlLoop loop;

    @Setup
    public void load(OwnRouter own, BenchmarkParams run) {
        refuseThreads(run);
        loop = own.start();
        drive(loop.engine(), new CopyingFrameSource(own.frames, own.inPort, own.burst));
    }

    @TearDown
    public void close() {
        loop.close();
    }
}
