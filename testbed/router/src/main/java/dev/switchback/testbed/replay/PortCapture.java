package dev.switchback.testbed.replay;

import dev.switchback.control.internal.io.FileNames;
import dev.switchback.control.internal.io.TextFiles;
import dev.switchback.control.plan.InputException;
import dev.switchback.router.internal.capture.CaptureReader;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The frames that one port received, or sent. */
record PortCapture(String port, Path file) {
    private static final Pattern CAPTURE_NAME = Pattern.compile("(?i)(.*)\\.(?:pcap|pcapng|cap)(?:\\.gz)?");

    /**
     * The captures of a folder that are named after ports, in the order of the ports. Hidden files are passed over.
     *
     * @param unclaimed hears of each capture that names no port
     */
    static List<PortCapture> allIn(Path folder, List<String> ports, Consumer<InputException> unclaimed) {
        Map<String, String> byFileName = ports.stream().collect(Collectors.toMap(FileNames::safe, port -> port));
        List<PortCapture> found = new ArrayList<>();
        List<Path> others = new ArrayList<>();
        for (Path file : visibleFiles(folder)) {
            Matcher name = CAPTURE_NAME.matcher(String.valueOf(file.getFileName()));
            String port = name.matches() ? byFileName.get(name.group(1)) : null;
            if (port != null) {
                found.add(new PortCapture(port, file));
            } else if (name.matches() || (Files.isRegularFile(file) && CaptureReader.isCapture(file))) {
                others.add(file);
            }
        }
        String remedy = "Name each after its port, as in "
                + FileNames.safe(ports.stream().findFirst().orElse("eth0")) + ".pcap";
        if (found.isEmpty()) {
            throw new InputException(folder, 0, "holds no capture named after a port", remedy);
        }
        others.forEach(file -> unclaimed.accept(
                new InputException(file, 0, "is a capture that names no port", remedy + ", or move it away")));
        found.sort(Comparator.comparingInt(capture -> ports.indexOf(capture.port)));
        for (int i = 1; i < found.size(); i++) {
            if (found.get(i).port.equals(found.get(i - 1).port)) {
                throw new InputException(
                        found.get(i).file,
                        0,
                        "is a second capture of " + found.get(i).port,
                        "Keep one, or join them with mergecap");
            }
        }
        return found;
    }

    static PortCapture in(Path folder, String port) {
        return new PortCapture(port, folder.resolve(FileNames.safe(port) + ".pcap"));
    }

    private static List<Path> visibleFiles(Path folder) {
        try (Stream<Path> files = Files.list(folder)) {
            return files.filter(file -> !String.valueOf(file.getFileName()).startsWith("."))
                    .sorted()
                    .toList();
        } catch (IOException e) {
            throw TextFiles.unreadable(folder, e);
        }
    }
}
