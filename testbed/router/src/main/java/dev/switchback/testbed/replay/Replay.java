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
 * <p>Each step changes this replay. Set it up and run it on one thread; it starts no other. Bad input throws {@link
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

    /** A replay through this router, whose engine and timers the settings describe. It runs no BFD. */
    public Replay(Configuration router, ControlSettings settings) {
        this.router = router;
        this.settings = settings;
        portNames = router.portNames();
    }

    /** Adds the frames that a port receives. All inputs are merged by time; ties go to the one added first. */
    public Replay input(String port, Path capture) {
        inputs.add(new PortCapture(port, capture));
        return this;
    }

    /** Adds every {@code <port>.pcap} of a folder, such as the {@code in/} that an emulation captured. */
    public Replay inputs(Path folder) {
        inputs.addAll(PortCapture.allIn(folder, portNames));
        return this;
    }

    /**
     * Adds the rows of a table with the columns {@code time}, {@code action} ({@code fail} or {@code repair}) and {@code
     * target}, which is a port or a signal. Time runs from the first frame, and an event goes before a frame of its time.
     */
    public Replay events(Path file) {
        changes.addAll(SignalChange.read(file, router.tables()));
        changes.sort(Comparator.comparingLong(SignalChange::timeNs));
        return this;
    }

    /** Holds what a device sent on a port against what we send there, in order. */
    public Replay expect(String port, Path capture) {
        expected.add(new PortCapture(port, capture));
        return this;
    }

    /** The same for every {@code <port>.pcap} of a folder. */
    public Replay expectAll(Path folder) {
        expected.addAll(PortCapture.allIn(folder, portNames));
        return this;
    }

    /** Lets the device choose any live leg of a group, and any entropy label, as one with another hash does. */
    public Replay anyLeg(boolean allowed) {
        anyLeg = allowed;
        return this;
    }

    /** Leaves fields out of the comparison, such as {@code eth.src}, {@code mpls.ttl}, or {@code ttl} for all of them. */
    public Replay ignore(Collection<String> fields) {
        ignored.addAll(fields);
        return this;
    }

    /** Writes {@code <port>.pcap} for every port, and {@code verdicts.jsonl}. Each appears whole or not at all. */
    public ReplayResult run(Path folder) {
        Stream.concat(inputs.stream(), expected.stream()).forEach(capture -> refuseToOverwrite(capture, folder));
        FrameDiff diff =
                new FrameDiff(Stream.concat(ignored.stream(), Stream.ofNullable(anyLeg ? "mpls.entropy" : null))
                        .toList());
        try (Inputs arrivals = new Inputs();
                Expectations expectations = new Expectations(portNames, diff)) {
            inputs.forEach(capture -> arrivals.add(router.port(capture.port()), capture.file()));
            expected.forEach(capture -> expectations.add(router.port(capture.port()), capture.file()));
            try (Model model = new Model(router, settings, changes);
                    OtherLegs others = anyLeg && !expected.isEmpty() ? new OtherLegs(router, settings, changes) : null;
                    Outputs outputs = new Outputs(folder, portNames, arrivals.nanosecondClock())) {
                return forward(arrivals, model, others, expectations, outputs);
            }
        }
    }

    private ReplayResult forward(
            Inputs arrivals, Model model, @Nullable OtherLegs others, Expectations expectations, Outputs outputs) {
        long[] verdicts = new long[Verdict.values().length];
        Map<String, Long> dropped = new TreeMap<>();
        Map<String, Long> sent = new LinkedHashMap<>();
        portNames.forEach(port -> sent.put(port, 0L));
        Inputs.Arrival arrival = arrivals.next();
        long firstNs = arrival == null ? 0 : arrival.frame().timeNs();
        long index = 0;
        for (; arrival != null; arrival = arrivals.next(), index++) {
            long timeNs = arrival.frame().timeNs() - firstNs;
            model.advance(timeNs);
            Outcome outcome = model.forward(arrival.port(), arrival.frame());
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
                expectations.difference());
    }

    private void refuseToOverwrite(PortCapture capture, Path folder) {
        for (String port : portNames) {
            AtomicFiles.checkSpares(capture.file(), PortCapture.in(folder, port).file(), "Write to another folder");
        }
    }
}
