package dev.switchback.testbed.replay;

import dev.switchback.control.internal.io.FileNames;
import dev.switchback.control.plan.InputException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collection;
import java.util.List;

/** The frames that one port received, or sent. */
record PortCapture(String port, Path file) {
    /** The {@code <port>.pcap} that a folder has for some of the given ports. */
    static List<PortCapture> allIn(Path folder, Collection<String> ports) {
        List<PortCapture> found = ports.stream()
                .map(port -> in(folder, port))
                .filter(capture -> Files.exists(capture.file()))
                .toList();
        if (found.isEmpty()) {
            throw new InputException(folder, 0, "holds no capture named after a port", "Name them as in eth0.pcap");
        }
        return found;
    }

    static PortCapture in(Path folder, String port) {
        return new PortCapture(port, folder.resolve(FileNames.safe(port) + ".pcap"));
    }
}
