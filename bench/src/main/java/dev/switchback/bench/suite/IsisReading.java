package dev.switchback.bench.suite;

import dev.switchback.bench.workload.IsisDatabase;
import dev.switchback.bench.workload.WorkNotDone;
import dev.switchback.control.plan.InputException;
import dev.switchback.control.plan.Link;
import dev.switchback.control.plan.Network;
import dev.switchback.planner.format.NetworkFiles;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.TearDown;
import org.openjdk.jmh.annotations.Warmup;

/** The time to read an IS-IS database from a file. A user reads it once, so nothing is warmed up. */
@OutputTimeUnit(TimeUnit.MILLISECONDS)
@Warmup(iterations = 0)
@BenchmarkMode(Mode.SingleShotTime)
@Measurement(iterations = 1)
public class IsisReading extends Suite {
    @Param({"frr", "xr", "junos"})
    public String vendor;

    @Param("2000")
    public int routers;

    private Path database;
    private Path demands;

    @Setup
    public void print() throws IOException {
        if (routers < IsisDatabase.MIN_ROUTERS) {
            throw new InputException(
                    "there are only " + routers + " routers", "Give " + IsisDatabase.MIN_ROUTERS + " or more");
        }
        database = Files.writeString(Files.createTempFile("isis", ".txt"), IsisDatabase.print(vendor, routers));
        demands = Files.writeString(Files.createTempFile("demands", ".csv"), "source,target,rate\nr0,r1,1G\n");
    }

    @Benchmark
    public Network read() {
        Network network = NetworkFiles.of(database).demands(demands).read().network();
        if (network.nodes().size() != routers
                || network.links().size() != IsisDatabase.links(routers)
                || !network.arc(network.findArc("r0:r7")).equals(new Link.Direction(100e9, 1.7, 17))) {
            throw new WorkNotDone("The network that was read is not the one that was printed.");
        }
        return network;
    }

    @TearDown
    public void delete() throws IOException {
        Files.delete(database);
        Files.delete(demands);
    }
}
