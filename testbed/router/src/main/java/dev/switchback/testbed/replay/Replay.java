package dev.switchback.testbed.replay;

import dev.switchback.control.ControlSettings;
import dev.switchback.control.config.Configuration;
import dev.switchback.control.internal.io.AtomicFiles;
import dev.switchback.control.plan.InputException;
import dev.switchback.forwarding.Router;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Runs pcap or pcapng captures through one router, in memory that does not grow with them unless {@linkplain
 * #matchFlows flows are compared}:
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
    private final List<String> warnings = new ArrayList<>();
    private boolean anyLeg;
    private @Nullable FlowRules flowRules;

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
     * Adds every {@code <port>.pcap}, {@code .pcapng} or {@code .cap} of a folder, plain or gzipped, as an input. Any other
     * capture there is warned of.
     *
     * @param folder a folder such as the {@code in/} that an emulation captured
     * @return this replay
     * @throws InputException if the folder cannot be read, or holds no capture of a port
     */
    public Replay inputs(Path folder) {
        inputs.addAll(PortCapture.allIn(
                folder,
                portNames,
                unclaimed -> warnings.add(String.valueOf(unclaimed.getMessage()).replaceFirst("\\.$", ""))));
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
     * Adds what a device sent on a port. Unless {@linkplain #matchFlows flows are compared}, its frames are compared with
     * ours in order, and their timestamps are ignored.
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
     * Adds every {@code <port>.pcap}, {@code .pcapng} or {@code .cap} of a folder, plain or gzipped, as the device's output.
     *
     * @param folder the folder of the device's captures
     * @return this replay
     * @throws InputException if the folder cannot be read, holds no capture of a port, or holds one that names no port
     */
    public Replay expectAll(Path folder) {
        expected.addAll(PortCapture.allIn(folder, portNames, unclaimed -> {
            throw unclaimed;
        }));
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
     * Compares flow by flow, as a real device can pass: flows may overtake each other, and switch a little before or after
     * an event. Every difference is found. The captures are then held in memory.
     *
     * @param rules how early, late and slow the device may be, and whether it must choose our legs, which {@link #anyLeg}
     *     overrules
     * @return this replay
     */
    public Replay matchFlows(FlowRules rules) {
        flowRules = rules;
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
        Map<Integer, DeviceCapture> device = new TreeMap<>();
        try (MergedCaptures arrivals = new MergedCaptures()) {
            inputs.forEach(capture -> arrivals.add(router.port(capture.port()), capture.file()));
            for (PortCapture capture : expected) {
                if (device.containsKey(router.port(capture.port()))) {
                    throw new InputException(
                            "two captures are expected of " + capture.port(), "Join them with mergecap, and give one");
                }
                device.put(router.port(capture.port()), new DeviceCapture(capture));
            }
            try (Comparer comparer = comparer(device);
                    ReplayRouter model = new ReplayRouter(router, settings, changes);
                    ReplayRouter unexplained = new ReplayRouter(router, settings, changes).explaining(false);
                    OutputFolder outputs = new OutputFolder(folder, portNames, arrivals.nanosecondClock())) {
                return forward(arrivals, model, unexplained, comparer, device.values(), outputs);
            }
        } finally {
            device.values().forEach(DeviceCapture::close);
        }
    }

    private Comparer comparer(Map<Integer, DeviceCapture> device) {
        FlowRules rules = flowRules;
        boolean ownHash = anyLeg || (rules != null && !rules.sameLegs && !OtherLegs.hasDeviceHash(settings));
        FrameDiff diff =
                new FrameDiff(Stream.concat(ignored.stream(), Stream.ofNullable(ownHash ? "mpls.entropy" : null))
                        .toList());
        if (rules != null && !device.isEmpty()) {
            return new FlowComparer(router, settings, changes, device, diff, rules, !ownHash);
        }
        return new FrameComparer(
                device, portNames, diff, anyLeg && !device.isEmpty() ? new OtherLegs(router, settings, changes) : null);
    }

    /** The second router gets the same frames, to count those that take the per-packet path when none is explained. */
    private ReplayResult forward(
            MergedCaptures arrivals,
            ReplayRouter model,
            ReplayRouter unexplained,
            Comparer comparer,
            Collection<DeviceCapture> device,
            OutputFolder outputs) {
        FrameCounts counts = new FrameCounts(portNames);
        OffloadHints offloads = new OffloadHints();
        MergedCaptures.Arrival arrival = arrivals.next();
        long firstNs = arrival == null ? 0 : arrival.frame().timeNs();
        for (; arrival != null; arrival = arrivals.next()) {
            long timeNs = arrival.frame().timeNs() - firstNs;
            unexplained.advance(timeNs);
            unexplained.pass(arrival.port(), arrival.frame());
            model.advance(timeNs);
            FrameOutcome outcome = model.forward(arrival.port(), arrival.frame());
            String offload = offloads.note(arrival.frame(), outcome.dropReason());
            outputs.write(counts.received, arrival, timeNs, outcome, model.groups(outcome), offload);
            comparer.check(counts.received, timeNs, arrival, outcome);
            counts.add(outcome, portNames);
        }
        Comparer.Findings found = comparer.finish(model.settledNs());
        outputs.commit();
        List<Difference> obstacles = new ArrayList<>(device.isEmpty() ? List.of() : arrivals.obstacles(portNames));
        List<String> damaged = new ArrayList<>(arrivals.damage());
        List<String> allWarnings = new ArrayList<>(warnings);
        allWarnings.addAll(arrivals.warnings());
        allWarnings.addAll(offloads.warnings());
        for (DeviceCapture capture : device) {
            obstacles.addAll(capture.obstacles());
            damaged.addAll(capture.damage());
            allWarnings.addAll(capture.warnings());
        }
        allWarnings.addAll(found.warnings());
        allWarnings.addAll(uncompared(counts));
        allWarnings.addAll(programWarnings(model.loop().engine()));
        return new ReplayResult(
                counts.received,
                counts.forwarded,
                counts.punted,
                counts.dropped,
                counts.sent,
                damaged,
                found.agreed(),
                found.first() != null || obstacles.isEmpty() ? found.first() : obstacles.get(0),
                unexplained.perPacket(),
                Stream.concat(obstacles.stream().map(Difference::toString), found.reasons().stream())
                        .toList(),
                allWarnings,
                found.flows(),
                model.loop().engine().counters().program());
    }

    private List<String> programWarnings(Router engine) {
        List<String> found = new ArrayList<>();
        engine.programFailure().ifPresent(thrown -> found.add("the packet program threw " + thrown));
        if (settings.engine().program().isPresent() && (anyLeg || flowRules != null)) {
            found.add(
                    "this comparison forwards a frame several times, which misleads a packet program that keeps state");
        }
        return found;
    }

    private List<String> uncompared(FrameCounts counts) {
        return counts.sent.entrySet().stream()
                .filter(port -> port.getValue() > 0 && !expected.isEmpty())
                .filter(port ->
                        expected.stream().noneMatch(capture -> capture.port().equals(port.getKey())))
                .map(port -> "we sent " + port.getValue() + " frames on " + port.getKey()
                        + ", and there is no capture of that port to compare them with")
                .toList();
    }

    private void refuseToOverwrite(PortCapture capture, Path folder) {
        for (String port : portNames) {
            AtomicFiles.checkSpares(capture.file(), PortCapture.in(folder, port).file(), "Write to another folder");
        }
    }
}
