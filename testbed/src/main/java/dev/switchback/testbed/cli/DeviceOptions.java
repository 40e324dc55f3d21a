package dev.switchback.testbed.cli;

import dev.switchback.control.internal.text.Spelling;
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
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** The {@code --device} option. */
final class DeviceOptions {
    @Option(
            names = "--device",
            paramLabel = "[NODE=]FILE",
            description = "The limits and timing of every router, or of one. May repeat.")
    List<String> values = new ArrayList<>();

    @Spec(Spec.Target.MIXEE)
    CommandSpec command;

    /** Reads the files. A value that names an existing file is for every router, even if it holds an equals sign. */
    Devices devices(Network network) {
        Device common = Device.IDEAL;
        Map<Integer, Device> byNode = new HashMap<>();
        Map<String, String> chosen = new HashMap<>();
        for (String value : values) {
            int equals = value.indexOf('=');
            String routers = "every router";
            if (equals < 0 || Files.exists(Path.of(value))) {
                common = DeviceFile.read(Path.of(value));
            } else {
                int node = network.findNode(value.substring(0, equals));
                byNode.put(node, DeviceFile.read(Path.of(value.substring(equals + 1))));
                routers = "the router " + Spelling.quote(network.nodeName(node));
            }
            String earlier = chosen.put(routers, value);
            if (earlier != null) {
                command.commandLine()
                        .getErr()
                        .println("warning: --device is given twice for " + routers + ", so " + value + " is used and "
                                + earlier + " is not. Write NODE=FILE to give routers different devices.");
            }
        }

        return new Devices(common, byNode).withThoseOf(network);
    }
}
