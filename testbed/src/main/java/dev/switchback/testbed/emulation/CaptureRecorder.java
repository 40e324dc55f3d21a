package dev.switchback.testbed.emulation;

import dev.switchback.control.internal.csv.Csv;
import dev.switchback.control.internal.io.FileNames;
import dev.switchback.control.internal.io.PendingFile;
import dev.switchback.control.plan.InputException;
import dev.switchback.control.plan.Port;
import dev.switchback.control.plan.RouterTables;
import dev.switchback.forwarding.Burst;
import dev.switchback.forwarding.packet.Verdict;
import dev.switchback.router.internal.capture.CapturedFrame;
import dev.switchback.router.internal.capture.PcapWriter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/**
 * Writes a test vector for one router: what its engine received in {@code in/}, what it sent in {@code out/}, a pcap
 * file for each port, and the changes of its signals in {@code events.csv}, timed from the first frame.
 */
final class CaptureRecorder implements AutoCloseable {
    private final PacketAccounts accounts;
    private final List<PcapWriter> inputs = new ArrayList<>();
    private final List<PcapWriter> outputs = new ArrayList<>();
    private final PendingFile events;
    private long firstFrameNs = Long.MAX_VALUE;

    CaptureRecorder(Path folder, RouterTables tables, PacketAccounts accounts) {
        this.accounts = accounts;
        events = new PendingFile(folder.resolve("events.csv"));
        try {
            events.write(Csv.line("time", "action", "target"));
            for (Port port : tables.ports()) {
                String file = FileNames.safe(port.name()) + ".pcap";
                inputs.add(new PcapWriter(folder.resolve("in").resolve(file), true));
                outputs.add(new PcapWriter(folder.resolve("out").resolve(file), true));
            }
        } catch (InputException e) {
            close();
            throw e;
        }
    }

    void inputs(Burst burst, long nowNs) {
        for (int i = 0; i < burst.size() && nowNs >= accounts.originNs; i++) {
            firstFrameNs = Math.min(firstFrameNs, nowNs);
            inputs.get(burst.inPort(i)).write(new CapturedFrame(nowNs - accounts.originNs, burst.toBytes(i)));
        }
    }

    void outputs(Burst burst, long nowNs) {
        for (int i = 0; i < burst.size() && nowNs >= accounts.originNs; i++) {
            if (burst.verdict(i) == Verdict.FORWARDED) {
                outputs.get(burst.outPort(i)).write(new CapturedFrame(nowNs - accounts.originNs, burst.toBytes(i)));
            }
        }
    }

    void signal(String name, boolean up, long nowNs) {
        long sinceNs = nowNs > firstFrameNs ? nowNs - firstFrameNs : 0;
        events.write(Csv.line(sinceNs + "ns", up ? "repair" : "fail", "signal=" + name));
    }

    void commit() {
        inputs.forEach(PcapWriter::finish);
        outputs.forEach(PcapWriter::finish);
        events.finish();
        inputs.forEach(PcapWriter::commit);
        outputs.forEach(PcapWriter::commit);
        events.commit();
    }

    @Override
    public void close() {
        inputs.forEach(PcapWriter::close);
        outputs.forEach(PcapWriter::close);
        events.close();
    }
}
