package dev.switchback.router.internal.live;

import dev.switchback.control.config.ConfigFile;
import dev.switchback.control.config.Configuration;
import dev.switchback.control.internal.io.TextFiles;
import dev.switchback.control.internal.text.Spelling;
import dev.switchback.control.plan.InputException;
import dev.switchback.control.plan.Network;
import dev.switchback.control.plan.Plan;
import dev.switchback.control.plan.PlanFile;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collection;
import org.jspecify.annotations.Nullable;

/**
 * One router, read from a configuration file or from a plan.
 *
 * @param network the plan's network, or null for a configuration file
 * @param node the router's index in that network, or 0
 */
public record RouterFile(
        Configuration configuration, @Nullable Network network, int node) {
    private static final int SNIFFED_BYTES = 4096;

    /**
     * Reads either kind of file, told apart by its first character.
     *
     * @param node which of a plan's routers; null for a configuration file
     * @param maxPush the most labels that a route of a configuration file may push
     * @param otherPorts as for {@link ConfigFile#read(Path, int, Collection)}
     */
    public static RouterFile read(Path file, @Nullable String node, int maxPush, Collection<String> otherPorts) {
        if (!isPlan(file, node != null)) {
            if (node != null) {
                throw new InputException(file, 0, "is not a plan, so it has no nodes", "Leave out --node");
            }
            return new RouterFile(ConfigFile.read(file, maxPush, otherPorts), null, 0);
        }
        Plan plan = PlanFile.read(file);
        Network network = plan.network();
        if (node == null) {
            throw new InputException(
                    file,
                    0,
                    "is a plan of " + network.nodes().size() + " routers",
                    "Choose one, as in --node " + Spelling.quote(network.nodeName(0)));
        }
        int index = network.findNode(node);
        return new RouterFile(Configuration.of(plan.tablesOf(index)), network, index);
    }

    /** A pipe can be read only once, so it is taken for what the caller expects. */
    public static boolean isPlan(Path file, boolean expected) {
        if (Files.exists(file) && !Files.isRegularFile(file)) {
            return expected;
        }
        try (InputStream in = TextFiles.open(file)) {
            String start = new String(in.readNBytes(SNIFFED_BYTES), StandardCharsets.ISO_8859_1);
            return start.replaceAll("[^!-~]", "").startsWith("{");
        } catch (IOException e) {
            throw TextFiles.unreadable(file, e);
        }
    }
}
