package dev.switchback.bench.suite;

import dev.switchback.control.plan.InputException;
import java.nio.file.Path;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;
import org.openjdk.jmh.infra.BenchmarkParams;

/** The defaults of every suite: short iterations, and enough forks for {@code bench compare} to find an interval. */
@State(Scope.Benchmark)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.NANOSECONDS)
@Fork(3)
@Warmup(iterations = 6, time = 200, timeUnit = TimeUnit.MILLISECONDS)
@Measurement(iterations = 3, time = 200, timeUnit = TimeUnit.MILLISECONDS)
public abstract class Suite {
    /** The seed of the tables and the traffic. */
    static final long SEED = 1;

    static void refuseThreads(BenchmarkParams run) {
        if (run.getThreads() != 1) {
            throw new InputException(run.getBenchmark() + " runs on one thread", "Leave out -t, or choose Throughput");
        }
    }

    /** The file that a parameter names, unless it is empty. */
    static Optional<Path> file(String parameter) {
        return parameter.isEmpty() ? Optional.empty() : Optional.of(Path.of(parameter));
    }
}
