package dev.switchback.bench.peers;

import com.sun.management.OperatingSystemMXBean;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.LongSupplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Times the two sides of a race on one core. Our side runs on a thread pinned to it; other threads, such as the JIT compiler's, may run anywhere. */
final class RaceContext implements AutoCloseable {
    private static final long WARM_UP_ROUND_NS = 100_000_000;
    private static final int MIN_WARM_UP_ROUNDS = 12;
    private static final int MAX_WARM_UP_ROUNDS = 80;
    private static final int QUIET_ROUNDS = 3;

    /** The cores in use, up to which only the pinned thread counts as running. */
    private static final double MAX_QUIET_CORES = 1.25;

    private final ScratchFolder scratch;
    private final RaceSettings settings;
    private final ExecutorService pinned = Executors.newSingleThreadExecutor();
    private final int core;

    RaceContext(ScratchFolder scratch, RaceSettings settings) throws IOException {
        this.scratch = scratch;
        this.settings = settings;
        Path self = Path.of("/proc/thread-self");
        if (!Files.exists(self)) {
            throw new MissingPeer("the races need Linux");
        }
        Matcher allowed =
                Pattern.compile("Cpus_allowed_list:.*?(\\d+)\n").matcher(Files.readString(self.resolve("status")));
        core = allowed.find() ? Integer.parseInt(allowed.group(1)) : 0;
        String thread =
                CompletableFuture.supplyAsync(() -> threadId(self), pinned).join();
        scratch.run("taskset", "-pc", String.valueOf(core), thread);
    }

    private static String threadId(Path self) {
        try {
            return String.valueOf(self.toRealPath().getFileName());
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    int core() {
        return core;
    }

    ScratchFolder scratch() {
        return scratch;
    }

    RaceSettings settings() {
        return settings;
    }

    /** Our side, warmed up, from a step that returns how many operations it did. */
    RaceSide repeating(LongSupplier step) {
        return ours(repeated(step));
    }

    /** Our side, on the pinned thread and warmed up. */
    RaceSide ours(RaceSide work) {
        RaceSide side = onCore(work);
        warmUp(side);
        return side;
    }

    /** Races two steps that both run in this JVM. They warm up in turns, so the compiler works on both at once. */
    List<SlicePair> raceSteps(LongSupplier ourStep, LongSupplier peerStep) {
        RaceSide ours = onCore(repeated(ourStep));
        RaceSide peer = onCore(repeated(peerStep));
        // Otherwise only the side that was set up first has been compacted, which makes it a tenth faster.
        ManagementFactory.getMemoryMXBean().gc();
        warmUp(ours, peer);
        return race(ours, peer);
    }

    private static RaceSide repeated(LongSupplier step) {
        return durationNs -> {
            long operations = 0;
            long start = System.nanoTime();
            long elapsedNs;
            do {
                operations += step.getAsLong();
                elapsedNs = System.nanoTime() - start;
            } while (elapsedNs < durationNs);
            return (double) elapsedNs / operations;
        };
    }

    private RaceSide onCore(RaceSide work) {
        return durationNs -> {
            try {
                return CompletableFuture.supplyAsync(() -> work.slice(durationNs), pinned)
                        .join();
            } catch (CompletionException e) {
                throw e.getCause() instanceof RuntimeException cause ? cause : e;
            }
        };
    }

    /** Runs the sides in turns until the JIT compiler has finished, which shows in the JVM's use of the processors. */
    private static void warmUp(RaceSide... sides) {
        OperatingSystemMXBean system = ManagementFactory.getPlatformMXBean(OperatingSystemMXBean.class);
        int quietRounds = 0;
        for (int round = 0;
                round < MIN_WARM_UP_ROUNDS || (round < MAX_WARM_UP_ROUNDS && quietRounds < QUIET_ROUNDS);
                round++) {
            long startNs = System.nanoTime();
            long startCpuNs = system.getProcessCpuTime();
            for (RaceSide side : sides) {
                side.slice(WARM_UP_ROUND_NS / sides.length);
            }
            double cores = (double) (system.getProcessCpuTime() - startCpuNs) / (System.nanoTime() - startNs);
            quietRounds = cores <= MAX_QUIET_CORES ? quietRounds + 1 : 0;
        }
    }

    /** Alternates the two. Each slice follows an untimed one, in which its side takes the caches back. */
    List<SlicePair> race(RaceSide ours, RaceSide peer) {
        List<SlicePair> pairs = new ArrayList<>();
        while (pairs.size() < settings.pairs()) {
            pairs.add(new SlicePair(timed(ours), timed(peer)));
        }
        return pairs;
    }

    private double timed(RaceSide side) {
        side.slice(settings.sliceNs() / 2);
        return side.slice(settings.sliceNs());
    }

    @Override
    public void close() {
        pinned.shutdown();
    }
}
