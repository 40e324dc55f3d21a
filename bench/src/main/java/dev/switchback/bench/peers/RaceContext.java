package dev.switchback.bench.peers;

import java.io.IOException;
import java.io.UncheckedIOException;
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
    private static final long WARM_UP_NS = 1_500_000_000;
    private static final int WARM_UP_SLICES = 15;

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

    private static void warmUp(RaceSide... sides) {
        for (int slice = 0; slice < WARM_UP_SLICES; slice++) {
            for (RaceSide side : sides) {
                side.slice(WARM_UP_NS / WARM_UP_SLICES / sides.length);
            }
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
