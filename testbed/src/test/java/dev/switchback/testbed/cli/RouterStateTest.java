package dev.switchback.testbed.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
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
import java.util.HexFormat;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A router on a UDP tunnel whose state folder is damaged, full or half written, and the tunnel's BFD. */
@Tag("slow")
class RouterStateTest {
    private static final InetAddress LOOPBACK = InetAddress.getLoopbackAddress();

    @TempDir
    Path folder;

    private DatagramSocket peer;
    private int port;
    private Path state;

    @BeforeEach
    void open() throws IOException {
        peer = new DatagramSocket(0, LOOPBACK);
        peer.setSoTimeout(20_000);
        try (DatagramSocket free = new DatagramSocket(0, LOOPBACK)) {
            port = free.getLocalPort();
        }
        state = folder.resolve("state");
    }

    @AfterEach
    void close() {
        peer.close();
    }

    private Path configure(String lines) throws IOException {
        return Files.writeString(
                folder.resolve("r.conf"),
                "udp core listen %d peer %d\nip addr add 198.51.100.1/30 dev core\n%s\n"
                        .formatted(port, peer.getLocalPort(), lines));
    }

    private Cli runBriefly(Object... more) {
        return Cli.run(Stream.concat(Stream.of("router", "--state", state, "--duration=1ms", "--json"), Stream.of(more))
                .toArray());
    }

    @ParameterizedTest
    @ValueSource(strings = {"null", "{\"version\": 1}", "[]", ""})
    void damagedPortsAreNamed(String text) throws IOException {
        runBriefly("--config", configure("")).expect(0);
        Files.writeString(state.resolve("private/ports.json"), text);

        assertThat(runBriefly().expect(2).err())
                .contains("ports.json", "damaged")
                .hasLineCount(1);
        runBriefly("--config", configure("")).expect(0);
    }

    @ParameterizedTest
    @ValueSource(strings = {"manifest", "tables-1.map"})
    void aDamagedStoreIsSetAsideIfThereIsAFileToStartFrom(String name) throws IOException {
        runBriefly("--config", configure("")).expect(0);
        Files.writeString(state.resolve("tables").resolve(name), "nonsense");

        runBriefly().expect(2);
        assertThat(runBriefly("--config", configure("")).expect(0).err()).contains("cold start", "tables.damaged-");
        assertThat(runBriefly().expect(0).err()).contains("warm start");
    }

    @Test
    void aStopBetweenThePortsAndTheTablesKeepsTheOldKey() throws IOException {
        runBriefly("--config", configure("bfd peer 198.51.100.2 name old key sesame"))
                .expect(0);
        // Neither a log nor a new map can be written over a folder that has something in it.
        for (String name : List.of("edits-1.log", "tables-2.map")) {
            Files.createDirectories(state.resolve("tables").resolve(name).resolve("obstacle"));
        }
        runBriefly("--config", configure("bfd peer 198.51.100.2 name new key other"))
                .expect(2);

        JsonNode session = runBriefly().expect(0).json().at("/sessions/0");
        assertThat(session.get("signal").asText()).isEqualTo("old");
        assertThat(session.get("authenticated").asBoolean()).isTrue();
    }

    @Test
    void theStoreLoadsNoPropertiesFromTheWorkingFolder() throws Exception {
        // If it were loaded, the store's library would fail on this value.
        Files.writeString(
                folder.resolve("system.properties"),
                "java.io.tmpdir=/dev/null/none\njvm.compile.threshold=x\nchronicle.map.file.lock.timeout.secs=x\n");
        Path log = folder.resolve("log");
        Process router = new ProcessBuilder(
                        Cli.command("router", "--config", configure(""), "--state", state, "--duration=1ms"))
                .directory(folder.toFile())
                .redirectErrorStream(true)
                .redirectOutput(log.toFile())
                .start();

        assertThat(router.waitFor()).as(TextFiles.read(log, 1)).isZero();
    }

    @Test
    void aFullDiskStopsNoForwarding() throws Exception {
        Needs.root();
        Path config = configure("ip -M route add 100 as 200 dev core");
        Path log = folder.resolve("log");
        // The small disk is mounted where only the router sees it, and is filled once it runs.
        List<String> words = new ArrayList<>(List.of(
                Needs.program("unshare").toString(),
                "-m",
                "sh",
                "-c",
                "mount -t tmpfs -o size=1m none \"$0\" && exec \"$@\"",
                Files.createDirectory(state).toString()));
        words.addAll(Cli.command("router", "--config", config, "--state", state, "--watch", "--duration=60s"));
        Process router = new ProcessBuilder(words)
                .redirectErrorStream(true)
                .redirectOutput(log.toFile())
                .start();
        try {
            Lab.await("the start", () -> TextFiles.read(log, 1).contains("is running"));
            Path filler = Path.of("/proc/" + router.pid() + "/root" + state.resolve("filler"));
            assertThat(new ProcessBuilder("dd", "if=/dev/zero", "of=" + filler, "bs=4k", "count=1000")
                            .start()
                            .waitFor())
                    .isOne();

            configure(IntStream.range(100, 3000)
                    .mapToObj(label -> "ip -M route add " + label + " as 300 dev core\nip route add 10." + label / 256
                            + "." + label % 256 + ".0/24 dev core")
                    .collect(Collectors.joining("\n")));
            Lab.await(
                    "the warnings",
                    () -> TextFiles.read(log, 1).contains("a restart would not find it")
                            && TextFiles.read(log, 1).contains("'show' cannot see"));

            send("00064140 45000014 00010000 40fd7be1 c0000202 cb007107");
            assertThat(receive()).startsWith("0012c13f");
            assertThat(TextFiles.read(log, 1)).containsPattern("\\d{4}-\\d\\d-\\d\\dT\\S+Z Reloaded");
        } finally {
            router.destroyForcibly().waitFor();
        }
    }

    /** Its source is not the peer's, and its label's class is not the IP header's. */
    @Test
    void aTunnelsPeerIsKnownByTheTunnel() throws Exception {
        Object[] words = {"router", "--config", configure("bfd peer 198.51.100.2"), "--state", state, "--duration=60s"};
        Thread router = new Thread(() -> Cli.run(words));
        router.start();
        try {
            receive();
            send("000001ff 45c00034 00000000 ff11" + checksum()
                    + "cb007109 c6336401 c0300ec8 00200000 20400318 00000063 00000000 000f4240 000f4240 00000000");
            assertThat(Stream.of(receive(), receive()).map(packet -> packet.substring(66, 68)))
                    .as("state Init")
                    .contains("80");
        } finally {
            router.interrupt();
            router.join();
        }
    }

    private static String checksum() {
        int sum = IntStream.of(0x45c0, 0x0034, 0xff11, 0xcb00, 0x7109, 0xc633, 0x6401)
                .sum();
        return "%04x".formatted(~(sum % 0xffff) & 0xffff);
    }

    private void send(String hex) throws IOException {
        byte[] bytes = HexFormat.of().parseHex(hex.replace(" ", ""));
        peer.send(new DatagramPacket(bytes, bytes.length, LOOPBACK, port));
    }

    private String receive() throws IOException {
        DatagramPacket answer = new DatagramPacket(new byte[100], 100);
        peer.receive(answer);
        return HexFormat.of().formatHex(answer.getData(), 0, answer.getLength());
    }
}
