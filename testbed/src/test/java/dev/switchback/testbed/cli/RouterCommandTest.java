package dev.switchback.testbed.cli;

import static dev.switchback.router.internal.capture.Captures.hex;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.switchback.control.internal.io.AtomicFiles;
import dev.switchback.control.internal.io.TextFiles;
import dev.switchback.router.internal.live.Lab;
import dev.switchback.testing.Needs;
import java.io.IOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A router in a process of its own, on UDP ports on loopback. */
@Tag("slow")
class RouterCommandTest {
    private static final InetAddress LOOPBACK = InetAddress.getLoopbackAddress();
    private static final String PAYLOAD = "45000014 00010000 40fd 7be1 c0000202 cb007107".replace(" ", "");

    @TempDir
    Path folder;

    private final List<Process> processes = new ArrayList<>();

    @org.junit.jupiter.api.AfterEach
    void stop() {
        processes.forEach(process -> process.destroyForcibly().onExit().join());
    }

    @Test
    void forwardsReloadsWithoutLossAndRestartsFromItsStore() throws Exception {
        try (DatagramSocket peer = new DatagramSocket(0, LOOPBACK);
                DatagramSocket stranger = new DatagramSocket(0, LOOPBACK)) {
            int port = freePort();
            peer.setSoTimeout(10_000);
            Path config = folder.resolve("r.conf");
            String template = "udp core listen " + port + " peer " + peer.getLocalPort()
                    + "\nip -M route add 100 as %s dev core\n";
            AtomicFiles.write(config, template.formatted(200));
            Process router = start("--config", config.toString(), "--watch");
            assertThat(exchange(peer, port)).isEqualTo("000c813f" + PAYLOAD);
            send(stranger, port, "00064140" + PAYLOAD);

            AtomicFiles.write(config, template.formatted(300));
            int exchanges = 2;
            for (; exchange(peer, port).startsWith("000c8"); exchanges++) {
                assertThat(exchanges).isLessThan(1_000_000);
            }
            AtomicFiles.write(config, template.formatted("typo"));
            await(() -> show("counters").get("refusal").asText().contains("r.conf:2"));
            assertThat(exchange(peer, port)).isEqualTo("0012c13f" + PAYLOAD);

            int all = exchanges + 1;
            await(() -> show("counters").get("forwarded").asInt() == all);
            JsonNode state = show();
            assertThat(state.get("received").asInt()).isEqualTo(all);
            assertThat(state.at("/ports/0/frames/refused").asInt()).isEqualTo(1);
            assertThat(state.at("/labels/0/action").asText()).isEqualTo("swap to 300, dev core");
            assertThat(state.at("/labels/0/packets").asInt()).isEqualTo(all);
            assertThat(Cli.run("show", "--state", state(), "--prometheus")
                            .expect(0)
                            .out())
                    .contains("# TYPE switchback_forwarded_total counter\nswitchback_forwarded_total " + all + "\n")
                    .contains("switchback_port_up{port=\"core\"} 1\n");
            assertThat(Cli.run("router", "--state", state()).expect(2).err()).contains("in use");

            router.destroyForcibly().onExit().join();
            Files.delete(config);
            Process again = start("--json");
            assertThat(exchange(peer, port)).isEqualTo("0012c13f" + PAYLOAD);
            assertThat(log()).contains("warm start");
            again.destroy();
            again.onExit().join();
            assertThat(log()).as("the result, on SIGTERM").contains("\"forwarded\" : ");
            assertThat(show("counters").get("running").asBoolean()).isFalse();
            assertThat(log()).doesNotContain("Exception");
        }
    }

    @Test
    void twoWorkersKeepEachPortsFramesInOrder() throws Exception {
        try (DatagramSocket west = new DatagramSocket(0, LOOPBACK);
                DatagramSocket east = new DatagramSocket(0, LOOPBACK)) {
            int westPort = freePort();
            int eastPort = freePort();
            Path config = Files.writeString(folder.resolve("r.conf"), """
        udp west listen %d peer %d
        udp east listen %d peer %d
        ip -M route add 100 as 200 dev east
        ip -M route add 101 as 201 dev west
        """.formatted(
                            westPort, west.getLocalPort(), eastPort, east.getLocalPort()));
            start("--config", config.toString(), "--workers=2");
            west.setSoTimeout(10_000);
            east.setSoTimeout(10_000);

            for (int first = 0; first < 2000; first += 20) {
                for (int number = first; number < first + 20; number++) {
                    send(west, westPort, "00064140%s%08x".formatted(PAYLOAD, number));
                    send(east, eastPort, "00065140%s%08x".formatted(PAYLOAD, number));
                }
                for (int number = first; number < first + 20; number++) {
                    assertThat(receive(east)).isEqualTo("000c813f%s%08x", PAYLOAD, number);
                    assertThat(receive(west)).isEqualTo("000c913f%s%08x", PAYLOAD, number);
                }
            }
            await(() -> show("counters").get("forwarded").asInt() == 4000);
        }
    }

    @Test
    void routerAndShowKeepTheirKeys() throws IOException {
        try (DatagramSocket peer = new DatagramSocket(0, LOOPBACK)) {
            Path config = Files.writeString(folder.resolve("r.conf"), """
        udp core listen %d peer %d
        ip addr add 198.51.100.1/30 dev core
        bfd peer 198.51.100.2 dev core
        ip -M route add 100 nexthop as 200 via inet 198.51.100.2 nexthop as 300 via inet 198.51.100.2
        ip route add 203.0.113.0/24 via 198.51.100.2
        """.formatted(freePort(), peer.getLocalPort()));
            Cli.run("router", "--config", config, "--state", state(), "--duration=1ms", "--json")
                    .expect(0)
                    .keepsKeysOf("router");
            Cli.run("show", "--state", state(), "--json").expect(0).keepsKeysOf("show");
        }
    }

    @Test
    void saysWhatToDoWithoutPrivileges() throws IOException {
        Needs.root();
        Path config = Files.writeString(folder.resolve("r.conf"), "ip link set nowhere0 up");
        List<String> command = new ArrayList<>(List.of(Needs.program("setpriv").toString(), "--bounding-set=-net_raw"));
        command.addAll(command("--config", config.toString()));
        assertThat(launch(command).onExit().join().exitValue()).isEqualTo(2);
        assertThat(log()).contains("CAP_NET_RAW", "--udp").hasLineCount(1);
    }

    private Process start(String... arguments) throws IOException {
        Process process = launch(command(arguments));
        await(() -> log().contains("is running") || !process.isAlive());
        assertThat(log()).contains("is running");
        return process;
    }

    private List<String> command(String... arguments) {
        return Stream.concat(
                        Stream.of(
                                Path.of(System.getProperty("java.home"), "bin", "java")
                                        .toString(),
                                "@" + Needs.checkout().resolve("build-support/config/jvm.options"),
                                "-XX:TieredStopAtLevel=1",
                                "-cp",
                                System.getProperty("java.class.path"),
                                Main.class.getName(),
                                "router",
                                "--state=" + state()),
                        Arrays.stream(arguments))
                .toList();
    }

    private Process launch(List<String> command) throws IOException {
        Process process = new ProcessBuilder(command)
                .redirectErrorStream(true)
                .redirectOutput(folder.resolve("log").toFile())
                .start();
        processes.add(process);
        return process;
    }

    private Path state() {
        return folder.resolve("state");
    }

    private String log() {
        return TextFiles.read(folder.resolve("log"), 1);
    }

    private JsonNode show(String... topics) {
        return Cli.run(Stream.concat(Stream.of("show", "--json", "--state=" + state()), Arrays.stream(topics))
                        .toArray())
                .expect(0)
                .json();
    }

    private static String exchange(DatagramSocket peer, int port) throws IOException {
        send(peer, port, "00064140" + PAYLOAD);
        return receive(peer);
    }

    private static void send(DatagramSocket peer, int port, String packet) throws IOException {
        byte[] bytes = hex(packet);
        peer.send(new DatagramPacket(bytes, bytes.length, LOOPBACK, port));
    }

    private static String receive(DatagramSocket peer) throws IOException {
        DatagramPacket answer = new DatagramPacket(new byte[100], 100);
        peer.receive(answer);
        return java.util.HexFormat.of().formatHex(answer.getData(), 0, answer.getLength());
    }

    private static int freePort() throws IOException {
        try (DatagramSocket socket = new DatagramSocket(0, LOOPBACK)) {
            return socket.getLocalPort();
        }
    }

    private static void await(BooleanSupplier condition) {
        Lab.await("the router", condition);
    }
}
