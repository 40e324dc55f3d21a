package dev.switchback.testbed.cli;

import dev.switchback.control.plan.Device;
import dev.switchback.control.plan.DeviceFile;
import dev.switchback.control.plan.Devices;
import dev.switchback.control.plan.Network;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import picocli.CommandLine.Option;

/** The {@code --device} option. */
final class DeviceOptions {
    @Option(
            names = "--device",
            paramLabel = "[NODE=]FILE",
            description = "The limits and timing of every router, or of one. May repeat.")
    List<String> values = new ArrayList<>();

    /** Reads the files. A value that names an existing file is for every router, even if it holds an equals sign. */
    Devices devices(Network network) {
        Device common = Device.IDEAL;
        Map<Integer, Device> byNode = new HashMap<>();
        for (String value : values) {
            int equals = value.indexOf('=');
            if (equals < 0 || Files.exists(Path.of(value))) {
                common = DeviceFile.read(Path.of(value));
            } else {
                byNode.put(
                        network.findNode(value.substring(0, equals)),
                        DeviceFile.read(Path.of(value.substring(equals + 1))));
            }
        }
        return new Devices(common, byNode);
    }
}
