package dev.switchback.testbed.replay;

import dev.switchback.control.ControlSettings;
import dev.switchback.control.config.Configuration;
import dev.switchback.control.internal.io.AtomicFiles;
import dev.switchback.control.plan.InputException;
import dev.switchback.forwarding.packet.Verdict;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Runs pcap or pcapng captures through one router, in memory that does not grow with them:
 *
 * <pre>{@code
 * ReplayResult result = new Replay(router, settings).input("eth0", in).expect("eth1", device).run(folder);
 * assertNull(result.difference());
 * }</pre>
 *
 * <p>A replay is mutable and not thread-safe. It starts no thread. Bad input throws {@link
 * InputException}.
 */
public final class Replay {
    private final Configuration router;
    private final ControlSettings settings;
    private final List<String> portNames;
    private final List<PortCapture> inputs = new ArrayList<>();
    private final List<PortCapture> expected = new ArrayList<>();
    private final List<String> ignored = new ArrayList<>();
    private final List<SignalChange> changes = new ArrayList<>();
    private boolean anyLeg;

    /**
     * Prepares a replay through one router. The router runs no BFD: signals change only through {@link #events}.
     *
     * @param router the router's ports and tables
     * @param settings the engine's settings, the device profile and the hold-off times
     */
    public Replay(Configuration router, ControlSettings settings) {
        this.router = router;
        this.settings = settings;
        portNames = router.portNames();
    }

    /**
     * Adds the frames that a port receives. All inputs are merged by timestamp, and ties go to the one added first.
     *
     * @param port the port's name; {@link #run} refuses a name that the router does not have
     * @param capture a pcap or pcapng file, plain or gzipped, which {@link #run} reads
     * @return this replay
     */
    public Replay input(String port, Path capture) {
        inputs.add(new PortCapture(port, capture));
        return this;
    }

    /**
     * Adds every {@code <port>.pcap} of a folder as an input.
     *
     * @param folder a folder such as the {@code in/} that an emulation captured
     * @return this replay
     * @throws InputException if the folder cannot be read, or holds no capture of a port
     */
    public Replay inputs(Path folder) {
        inputs.addAll(PortCapture.allIn(folder, portNames));
        return this;
    }

    /**
     * Adds failures and repairs. Time runs from the first frame, and an event comes before a frame of the same time.
     *
     * @param file a CSV table of at most 100,000 rows, with the columns {@code time} (with a unit, as in {@code 200ms}),
     *     {@code action} ({@code fail} or {@code repair}) and {@code target} (a port or a signal)
     * @return this replay
     * @throws InputException if the file cannot be read, or names a target that the router does not have
     */
    public Replay events(Path file) {
        changes.addAll(SignalChange.read(file, router.tables()));
        changes.sort(Comparator.comparingLong(SignalChange::timeNs));
        return this;
    }

    /**
     * Adds what a device sent on a port. Its frames are compared with ours in order; their timestamps are ignored.
     *
     * @param port the port's name; {@link #run} refuses a name that the router does not have
     * @param capture a pcap or pcapng file, plain or gzipped, which {@link #run} reads
     * @return this replay
     */
    public Replay expect(String port, Path capture) {
        expected.add(new PortCapture(port, capture));
        return this;
    }

    /**
     * Adds every {@code <port>.pcap} of a folder as the device's output.
     *
     * @param folder the folder of the device's captures
     * @return this replay
     * @throws InputException if the folder cannot be read, or holds no capture of a port
     */
    public Replay expectAll(Path folder) {
        expected.addAll(PortCapture.allIn(folder, portNames));
        return this;
    }

    /**
     * Says whether the device may hash differently from us.
     *
     * @param allowed true to accept any live leg of a group and any entropy label; false by default
     * @return this replay
     */
    public Replay anyLeg(boolean allowed) {
        anyLeg = allowed;
        return this;
    }

    /**
     * Leaves header fields out of the comparison.
     *
     * @param fields names such as {@code eth.src} and {@code mpls.ttl}, or {@code ttl} for every TTL; {@link #run}
     *     refuses an unknown name
     * @return this replay
     */
    public Replay ignore(Collection<String> fields) {
        ignored.addAll(fields);
        return this;
    }

    /**
     * Forwards all inputs on the calling thread, and compares the result with what is expected.
     *
     * @param folder where to write a {@code <port>.pcap} for every port, and {@code verdicts.jsonl}; each file appears
     *     whole or not at all
     * @return the counts, and the first difference if there is one
     * @throws InputException if a port or field is unknown, a file is not a capture, an output would overwrite an input,
     *     or the folder cannot be written
     */
    public ReplayResult run(Path folder) {
        Stream.concat(inputs.stream(), expected.stream()).forEach(capture -> refuseToOverwrite(capture, folder));
        FrameDiff diff =
                new FrameDiff(Stream.concat(ignored.stream(), Stream.ofNullable(anyLeg ? "mpls.entropy" : null))
                        .toList());
        try (MergedCaptures arrivals = new MergedCaptures();
                Expectations expectations = new Expectations(portNames, diff)) {
            inputs.forEach(capture -> arrivals.add(router.port(capture.port()), capture.file()));
            expected.forEach(capture -> expectations.add(router.port(capture.port()), capture.file()));
            try (ReplayRouter model = new ReplayRouter(router, settings, changes);
                    ReplayRouter unexplained = new ReplayRouter(router, settings, changes).unexplained();
                    OtherLegs others = anyLeg && !expected.isEmpty() ? new OtherLegs(router, settings, changes) : null;
                    OutputFolder outputs = new OutputFolder(folder, portNames, arrivals.nanosecondClock())) {
                return forward(arrivals, model, unexplained, others, expectations, outputs);
            }
        }
    }

    /** The second router gets the same frames, to count those that take the per-packet path when none is explained. */
    private ReplayResult forward(
            MergedCaptures arrivals,
            ReplayRouter model,
            ReplayRouter unexplained,
            @Nullable OtherLegs others,
            Expectations expectations,
            OutputFolder outputs) {
        long[] verdicts = new long[Verdict.values().length];
        Map<String, Long> dropped = new TreeMap<>();
        Map<String, Long> sent = new LinkedHashMap<>();
        portNames.forEach(port -> sent.put(port, 0L));
        MergedCaptures.Arrival arrival = arrivals.next();
        long firstNs = arrival == null ? 0 : arrival.frame().timeNs();
        long index = 0;
        for (; arrival != null; arrival = arrivals.next(), index++) {
            long timeNs = arrival.frame().timeNs() - firstNs;
            unexplained.advance(timeNs);
            unexplained.pass(arrival.port(), arrival.frame());
            model.advance(timeNs);
            FrameOutcome outcome = model.forward(arrival.port(), arrival.frame());
            List<Integer> groups = outcome.choices().stream()
                    .map(choice -> model.groupIndex(choice.group()))
                    .toList();
            outputs.write(index, arrival, timeNs, outcome, groups);
            expectations.check(
                    index,
                    outcome,
                    others == null || groups.isEmpty() ? List.of() : others.of(arrival, timeNs, groups));
            verdicts[outcome.verdict().ordinal()]++;
            if (outcome.dropReason() != null) {
                dropped.merge(outcome.dropReason(), 1L, Long::sum);
            }
            outcome.sent().forEach(frame -> sent.merge(portNames.get(frame.port()), 1L, Long::sum));
        }
        expectations.finish();
        outputs.commit();
        return new ReplayResult(
                index,
                verdicts[Verdict.FORWARDED.ordinal()],
                verdicts[Verdict.PUNTED.ordinal()],
                dropped,
                sent,
                Stream.concat(arrivals.damage().stream(), expectations.damage().stream())
                        .toList(),
                expectations.agreed(),
                expectations.difference(),
                unexplained.perPacket());
    }

    private void refuseToOverwrite(PortCapture capture, Path folder) {
        for (String port : portNames) {
            AtomicFiles.checkSpares(capture.file(), PortCapture.in(folder, port).file(), "Write to another folder");
        }
    }
}
