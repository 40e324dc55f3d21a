package dev.switchback.testbed.replay;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.switchback.control.ControlSettings;
import dev.switchback.control.config.ConfigEditor;
import dev.switchback.control.plan.Device;
import dev.switchback.testing.JsonKeys;
import dev.switchback.testing.Needs;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.StringWriter;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HexFormat;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class LockStepRouterTest {
    private static final String PACKET = "450000200001000040117cc2c0000202cb00710704000035000c0000cafef00d";
    private static final String LABEL_18 = labelled(18);
    private static final String COUNTERS = "{'op': 'counters'}";
    private static final Device SLOW =
            new Device("slow", new Device.Timing(0, 4_000_000, 0, 0, 0, 0), Device.IDEAL.limits());

    private final LockStepRouter router = new LockStepRouter(
            ConfigEditor.read(Needs.checkout().resolve("examples/router/lsr.conf"), 16),
            ControlSettings.builder().device(SLOW).build());

    @AfterEach
    void close() {
        router.close();
    }

    private static String labelled(int label) {
        return "{'op': 'frame', 'port': 'eth0', 'hex': '0200000000100200000000208847%05x140%s'}"
                .formatted(label, PACKET);
    }

    private static String edit(String line) {
        return "{'op': 'edit', 'line': '" + line + "'}";
    }

    private List<JsonNode> ask(String... requests) throws IOException {
        StringWriter answers = new StringWriter();
        byte[] lines = String.join("\n", requests).replace('\'', '"').getBytes(StandardCharsets.UTF_8);
        router.serve(new ByteArrayInputStream(lines), answers);
        List<JsonNode> parsed = new ArrayList<>();
        for (String line : answers.toString().split("\n", 0)) {
            parsed.add(new ObjectMapper().readTree(line));
        }
        assertThat(parsed).hasSize(requests.length);
        return parsed;
    }

    /** The port and the top label of what a frame becomes, or the reason why it is dropped. */
    private String fate(String frame) throws IOException {
        JsonNode answer = ask(frame).get(0);
        JsonNode sent = answer.at("/out/0");
        return answer.has("reason")
                ? answer.get("reason").asText()
                : sent.get("port").asText() + " "
                        + Integer.parseInt(sent.get("hex").asText().substring(28, 33), 16);
    }

    private static void keepsKeys(String operation, JsonNode answer) throws IOException {
        JsonKeys.check("serve " + operation, new ObjectMapper().convertValue(answer, Object.class));
    }

    @Test
    void answersAFrameWithWhatItSends() throws IOException {
        assertThat(ask(LABEL_18).get(0))
                .hasToString("{\"verdict\":\"forwarded\",\"out\":[{\"port\":\"eth1\",\"hex\":"
                        + "\"0200000000210200000000118847000c813f" + PACKET + "\"}]}");
        JsonNode explained =
                ask(LABEL_18.replace("}", ", 'explain': true, 'id': 7}")).get(0);
        assertThat(explained.get("id").asInt()).isEqualTo(7);
        assertThat(explained.at("/choices/0/leg").asInt(-1)).isZero();
        keepsKeys("frame", explained);
    }

    @Test
    void timePassesOnlyOnRequest() throws IOException {
        keepsKeys("fail", ask("{'op': 'fail', 'target': 'eth1'}").get(0));
        ask("{'op': 'advance', 'ns': 3999999}");
        assertThat(fate(LABEL_18)).isEqualTo("port_down");
        assertThat(ask("{'op': 'advance', 'ns': 1}").get(0).get("time_ns").asLong())
                .isEqualTo(4_000_000);
        assertThat(fate(LABEL_18)).isEqualTo("eth2 900");
        ask("{'op': 'repair', 'target': 'port=eth1'}", "{'op': 'advance', 'ns': 4e6}");
        assertThat(fate(LABEL_18)).isEqualTo("eth1 200");
        JsonNode counters = ask(COUNTERS).get(0);
        assertThat(counters.toString())
                .contains("\"received\":3,\"forwarded\":2", "{\"port_down\":1}", "{\"eth0\":0,\"eth1\":1,\"eth2\":1}");
        keepsKeys("counters", counters);
    }

    @Test
    void anEditAppliesWholeOrNotAtAllAndKeepsTheSignals() throws IOException {
        ask("{'op': 'fail', 'target': 'eth1'}", "{'op': 'advance', 'ns': 4000000}");
        keepsKeys(
                "edit",
                ask(edit("ip -M route add 1048575 as 77 via inet 198.51.100.6")).get(0));
        assertThat(ask(
                        edit("ip -M route del 1048575; ip route add 10/8 via 203.0.113.1"),
                        edit("ip -M route del 1048575; ip link set eth9 up")))
                .allMatch(answer -> answer.has("error"));
        assertThat(ask(edit("ip route add 10/8 dev eth0 table 7"))
                        .get(0)
                        .get("warnings")
                        .toString())
                .contains("table '7'");
        assertThat(fate(labelled(1048575))).isEqualTo("eth2 77");
        assertThat(fate(LABEL_18)).isEqualTo("eth2 900");
        ask(edit("ip link set eth2 down"), "{'op': 'advance', 'ns': 4000000}");
        assertThat(fate(LABEL_18)).isEqualTo("no_live_leg");
        ask(edit("ip -M route flush all"));
        assertThat(fate(LABEL_18)).isEqualTo("unknown_label");
    }

    @Test
    void everyBadLineGetsOneErrorAndTheRouterGoesOn() throws IOException {
        for (String bad : List.of(
                "",
                "frame",
                "[1]",
                "{} {}",
                "[".repeat(100_000),
                "{'op': 'reboot'}",
                "{'op': 'counters', 'op': 'counters'}",
                "{'op': 'frame', 'port': 'eth9', 'hex': '00'}",
                "{'op': 'frame', 'port': 'eth0', 'hex': '0'}",
                "{'op': 'frame', 'port': 'eth0', 'hex': 'zz'}",
                "{'op': 'frame', 'port': 'eth0', 'hex': 7}",
                "{'op': 'frame', 'prot': 'eth0', 'hex': '00'}",
                "{'op': 'fail', 'target': 'eht1'}",
                "{'op': 'advance', 'ns': -1}",
                "{'op': 'advance', 'ns': 0.5}",
                "{'op': 'advance', 'ns': 1e400}",
                "{'op': 'advance', 'ns': 9223372036854775807}",
                "{'op': 'advance', 'ns': '1ms'}",
                edit("reboot"),
                "x".repeat(RequestLines.MAX_LINE_BYTES + 1),
                COUNTERS + " ".repeat(3 * RequestLines.MAX_LINE_BYTES))) {
            List<JsonNode> answers = ask(bad, COUNTERS);
            assertThat(answers.get(0).properties()).as(answers.toString()).hasSize(1);
            assertThat(answers.get(0).get("error").asText()).doesNotContain("Exception", "jackson");
            assertThat(answers.get(1).get("time_ns").asLong()).isZero();
        }
        assertThat(fate(LABEL_18)).isEqualTo("eth1 200");
    }

    @Test
    void anyBytesAreAFrameAndPipelinedRequestsAreAnsweredInOrder() throws IOException {
        Random random = new Random(1);
        List<String> requests = new ArrayList<>(Collections.nCopies(3000, LABEL_18));
        for (int length : List.of(0, 1, 13, 14, 1500, 65_700, 65_701)) {
            byte[] frame = new byte[length];
            random.nextBytes(frame);
            requests.add(
                    "{'op': 'frame', 'port': 'eth0', 'hex': '" + HexFormat.of().formatHex(frame) + "'}\r");
        }
        List<JsonNode> answers = ask(requests.toArray(String[]::new));
        assertThat(answers.subList(0, 3000)).containsOnly(answers.get(0));
        assertThat(answers).allMatch(answer -> answer.has("verdict"));
        assertThat(answers.get(3006).get("reason").asText()).isEqualTo("oversize_frame");
    }
}
