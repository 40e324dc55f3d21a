package dev.switchback.bench.peers;

import dev.switchback.bench.workload.WorkNotDone;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;

/** A C or C++ program from our resources, compiled for this machine and driven as {@code peer.h} describes. */
final class NativePeer implements RaceSide {
    private static final String LOG = "peer.log";

    private final ScratchFolder scratch;
    private final Process process;
    private final BufferedReader replies;
    private final Writer commands;
    private final long tableBytes;

    /** Starts the compiled peer on the race's core. Its input files must be there. */
    NativePeer(RaceContext context, String... arguments) {
        scratch = context.scratch();
        List<String> command = new ArrayList<>(List.of("taskset", "-c", String.valueOf(context.core()), "./peer"));
        command.addAll(List.of(arguments));
        process = scratch.start(LOG, command);
        replies = process.inputReader(StandardCharsets.UTF_8);
        commands = process.outputWriter(StandardCharsets.UTF_8);
        tableBytes =
                reply("ready ").orElseThrow(() -> new MissingPeer("it did not start: " + scratch.errorLine(LOG)))[0];
    }

    static void compile(ScratchFolder scratch, String source, String flags) throws IOException {
        for (String name : List.of("peer.h", source)) {
            try (InputStream in = Objects.requireNonNull(NativePeer.class.getResourceAsStream(name))) {
                Files.copy(in, scratch.file(name));
            }
        }
        String compiler = source.endsWith(".c") ? "gcc" : "g++ -std=c++17";
        scratch.run((compiler + " -o peer " + source + " " + flags + " -O3 -march=native").split("\\s+", -1));
    }

    long tableBytes() {
        return tableBytes;
    }

    ByteBuffer answers() throws IOException {
        return ByteBuffer.wrap(Files.readAllBytes(scratch.file("answers.bin"))).order(ByteOrder.nativeOrder());
    }

    @Override
    public double slice(long durationNs) {
        try {
            commands.write(durationNs + "\n");
            commands.flush();
        } catch (IOException e) {
            throw failure();
        }
        long[] slice = reply("slice ").orElseThrow(this::failure);
        return (double) slice[0] / slice[1];
    }

    /** Ends the peer, which checks its own counters as it goes. */
    void finish() throws IOException {
        commands.close();
        if (ScratchFolder.exitStatus(process) != 0) {
            throw failure();
        }
    }

    private WorkNotDone failure() {
        return new WorkNotDone("The peer failed: " + scratch.errorLine(LOG) + ".");
    }

    /** The numbers of the next line with this start. DPDK prints lines of its own too. */
    private Optional<long[]> reply(String start) {
        try {
            for (String line = replies.readLine(); line != null; line = replies.readLine()) {
                if (line.startsWith(start)) {
                    return Optional.of(
                            Arrays.stream(line.substring(start.length()).split(" ", -1))
                                    .mapToLong(Long::parseLong)
                                    .toArray());
                }
            }
            return Optional.empty();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
