package dev.switchback.testbed.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.switchback.control.plan.PlanFile;
import dev.switchback.forwarding.group.ReroutePolicy;
import dev.switchback.forwarding.group.Split;
import dev.switchback.testbed.emulation.Plans;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Map;
import java.util.jar.JarEntry;
import java.util.jar.JarOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A user's policy, which only a jar's list of services makes known. */
class EmulatePluginsTest {
    /** Keeps the base weights for 100 ms after a signal falls, and then does as the plan says. */
    public static final class Hesitant implements ReroutePolicy {
        @Override
        public String name() {
            return "hesitant";
        }

        @Override
        public Decider attach(Split split) {
            Decider standard = ReroutePolicy.standard().attach(split);
            long[] dueNs = {Long.MAX_VALUE};
            return situation -> {
                if (dueNs[0] == Long.MAX_VALUE
                        && Arrays.stream(split.watchedSignals()).anyMatch(situation::isDown)) {
                    dueNs[0] = situation.nowNs() + 100 * Plans.MS;
                }
                if (situation.nowNs() >= dueNs[0]) {
                    return standard.decide(situation);
                }
                if (dueNs[0] != Long.MAX_VALUE) {
                    situation.wakeAt(dueNs[0]);
                }
                return split.preference(Split.BASE);
            };
        }
    }

    @Test
    void policyFromAJarRunsInEveryScenarioAndItsTimerIsAwaited(@TempDir Path folder) throws IOException {
        Path jar = folder.resolve("policy.jar");
        try (JarOutputStream out = new JarOutputStream(Files.newOutputStream(jar))) {
            out.putNextEntry(new JarEntry("META-INF/services/" + ReroutePolicy.class.getName()));
            out.write(Hesitant.class.getName().getBytes(StandardCharsets.UTF_8));
        }
        Path plan = folder.resolve("plan.json");
        PlanFile.write(Plans.planned("rbpc-source", Map.of(), Plans.KITE, "S>T"), plan);
        JsonNode json = Cli.run(
                        "sweep",
                        plan,
                        "--plugin",
                        jar,
                        "--policy=hesitant",
                        "--hash=crc32",
                        "--manner=los",
                        "-o",
                        folder.resolve("all"),
                        "--json")
                .expect(0)
                .json();

        // The link both ways, the way to it, the notice's way back, and the policy's wait.
        assertThat(json.get("worst_outage_ms").asDouble()).isBetween(4.0 + 5 + 5 + 100, 4.0 + 5 + 5 + 100 + 2);
        assertThat(json.get("unrecovered_demands").asInt()).isZero();
        Cli.run("emulate", plan, "--policy=hesitant").expect(2);
    }
}
