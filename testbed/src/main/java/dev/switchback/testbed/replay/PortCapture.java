package dev.switchback.testbed.replay;

import dev.switchback.control.plan.InputException;
import dev.switchback.control.plan.internal.Spelling;
import dev.switchback.testbed.capture.PcapWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;

/** The frames that one port received, or sent. */
public record PortCapture(String port, Path file) {
    /** Reads {@code PORT=FILE}, or the name of a folder with a {@code <port>.pcap} for some of the given ports. */
    public static List<PortCapture> parse(String text, Collection<String> ports) {
        if (Files.isDirectory(Path.of(text))) {
            List<PortCapture> found = ports.stream()
                    .map(port -> in(Path.of(text), port))
                    .filter(capture -> Files.exists(capture.file()))
                    .toList();
            if (found.isEmpty()) {
                throw new InputException(
                        Path.of(text), 0, "holds no capture named after a port", "Name them as in eth0.pcap");
            }
            return found;
        }
        String port = ports.stream()
                .filter(name -> text.startsWith(name + "="))
                .max(Comparator.comparingInt(String::length))
                .orElse(text.substring(0, Math.max(0, text.indexOf('='))));
        if (port.isEmpty() || port.length() + 1 == text.length()) {
            throw new InputException(
                    Spelling.quote(text) + " does not name a port and a capture", "Write it as in eth0=in.pcap");
        }
        return List.of(new PortCapture(port, Path.of(text.substring(port.length() + 1))));
    }

    static PortCapture in(Path folder, String port) {
        return new PortCapture(port, folder.resolve(PcapWriter.safeName(port) + ".pcap"));
    }
}
