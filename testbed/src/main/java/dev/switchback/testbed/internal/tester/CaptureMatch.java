package dev.switchback.testbed.internal.tester;

import dev.switchback.control.plan.InputException;
import dev.switchback.planner.verdict.Finding;
import dev.switchback.router.internal.capture.CaptureReader;
import dev.switchback.router.internal.capture.CapturedFrame;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.agrona.collections.Long2LongHashMap;
import org.agrona.collections.LongArrayList;

/** Finds each packet of a capture of what was sent in the captures of what was received. It keeps a hash of each, and no frame. */
public final class CaptureMatch {
    /** With the room that the lists take while they grow. */
    private static final int BYTES_PER_PACKET = 64;

    private static final int MAX_PACKETS = 500_000_000;
    private static final int MAX_FLOWS = 1_000_000;
    private static final int NONE = -1;

    private final Path sentFile;
    private final int comparedBytes;
    private final CapturedPacket packet = new CapturedPacket();
    private final SentPackets sent = new SentPackets();
    private final LongArrayList identities = new LongArrayList();
    private final Long2LongHashMap flows = new Long2LongHashMap(NONE);
    private final List<String> flaws = new ArrayList<>();
    private final List<String> caveats = new ArrayList<>();
    private final long maxPackets = Math.min(MAX_PACKETS, Runtime.getRuntime().maxMemory() / BYTES_PER_PACKET);

    /** By open addressing, each packet's number plus one. */
    private int[] slots = {};

    private int shortestCapture = Integer.MAX_VALUE;
    private long strangers;

    private CaptureMatch(Path sentFile, int comparedBytes) {
        this.sentFile = sentFile;
        this.comparedBytes = comparedBytes;
    }

    /** Throws {@link InputException} if a capture cannot be read, or two packets cannot be told apart. */
    public static DeviceResult measure(Path sent, List<Path> received) {
        CaptureMatch match = new CaptureMatch(sent, Integer.MAX_VALUE);
        match.read(received);
        int shortest = match.shortestCapture;
        if (shortest < Integer.MAX_VALUE) {
            if (!Stream.concat(Stream.of(sent), received.stream()).allMatch(Files::isRegularFile)) {
                throw new InputException(
                        "the captures are cut at a snap length, and so must be read twice",
                        "Give them as files, and not as pipes");
            }
            match = new CaptureMatch(sent, shortest);
            match.read(received);
        }
        return match.result();
    }

    /** Once a frame proves too short for the comparison, this only looks for the shortest. */
    private void read(List<Path> received) {
        forEachPacket(sentFile, this::addSent);
        if (shortestCapture >= comparedBytes) {
            index();
        }
        for (Path file : received) {
            sent.nextReceiver();
            forEachPacket(file, this::addReceived);
        }
    }

    private DeviceResult result() {
        if (strangers > 0) {
            caveats.add(strangers + " of the received packets were never sent, and are left out.");
        }
        DeviceTrial trial = new DeviceTrial(Finding.WHOLE_RESULT, false, sent.measure(), flaws);
        if (trial.total(MeasuredFlow::delivered) == 0) {
            caveats.add(
                    "No packet that was sent was received. A device that changes addresses, ports or payloads cannot be measured.");
        }
        return new DeviceResult(List.of(trial), caveats);
    }

    private void forEachPacket(Path file, Consumer<CapturedFrame> action) {
        try (CaptureReader reader = CaptureReader.open(file)) {
            for (CapturedFrame frame = reader.next(); frame != null; frame = reader.next()) {
                if (packet.read(frame) && (frame.snapped() || packet.capturedBytes() == Integer.MAX_VALUE)) {
                    shortestCapture = Math.min(shortestCapture, packet.capturedBytes());
                    if (shortestCapture >= comparedBytes) {
                        action.accept(frame);
                    }
                }
            }
            reader.damage().ifPresent(flaws::add);
            reader.mixtures().forEach(mixture -> caveats.add(mixture + "."));
        }
    }

    private void addSent(CapturedFrame frame) {
        long flow = flows.get(packet.flow());
        if (flow == NONE) {
            flow = sent.addFlow(packet.flowName());
            flows.put(packet.flow(), flow);
        }
        if (sent.size() >= maxPackets || sent.flowCount() > MAX_FLOWS) {
            throw new InputException(
                    sentFile,
                    0,
                    "has more than " + maxPackets + " packets or " + MAX_FLOWS + " flows",
                    "Split it, or for more packets raise -Xmx in SWITCHBACK_JAVA_OPTS");
        }
        sent.add((int) flow, frame.timeNs());
        identities.addLong(packet.identity(comparedBytes));
    }

    private void index() {
        if (sent.size() == 0) {
            throw new InputException(
                    sentFile,
                    0,
                    "holds no unicast IP packet to follow",
                    "Capture the test traffic as it enters the device");
        }
        slots = new int[Integer.highestOneBit(sent.size() + sent.size() / 2) * 2];
        for (int number = 0; number < sent.size(); number++) {
            int slot = slotOf(identities.getLong(number));
            if (slots[slot] != 0) {
                throw new InputException(
                        sentFile,
                        0,
                        "has packets that cannot be told apart: numbers " + slots[slot] + " and " + (number + 1)
                                + " of its test packets, both of " + sent.flowName(number) + ", are identical"
                                + (comparedBytes == Integer.MAX_VALUE
                                        ? ""
                                        : " in the " + comparedBytes
                                                + " bytes after the IP header that every capture kept"),
                        "Give each a sequence number or an IP identification of its own, and capture each once and whole");
            }
            slots[slot] = number + 1;
        }
    }

    private void addReceived(CapturedFrame frame) {
        int number = slots[slotOf(packet.identity(comparedBytes))] - 1;
        if (number == NONE) {
            strangers++;
        } else {
            sent.arrive(number, frame.timeNs());
        }
    }

    private int slotOf(long identity) {
        int slot = (int) identity & (slots.length - 1);
        while (slots[slot] != 0 && identities.getLong(slots[slot] - 1) != identity) {
            slot = (slot + 1) & (slots.length - 1);
        }
        return slot;
    }
}
