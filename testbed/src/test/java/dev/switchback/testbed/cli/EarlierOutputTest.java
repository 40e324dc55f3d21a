package dev.switchback.testbed.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.switchback.control.plan.PlanFile;
import dev.switchback.router.internal.capture.CapturedFrame;
import dev.switchback.router.internal.capture.Captures;
import dev.switchback.router.internal.live.Lab;
import dev.switchback.testbed.emulation.Plans;
import dev.switchback.testbed.internal.text.Digests;
import dev.switchback.testbed.sweep.SweepResult;
import dev.switchback.testing.Needs;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A full disk or Ctrl-C leaves what an earlier run wrote as it was. */
@Tag("slow")
class EarlierOutputTest {
    private static final int PAGE = 4096;
    private static final int DISK_BYTES = 4 << 20;
    private static final Path CONFIG = Needs.checkout().resolve("examples/router/lsr.conf");

    @TempDir
    Path folder;

    private Path plan;
    private Path out;
    private boolean mounted;

    @BeforeEach
    void plan() throws IOException {
        plan = folder.resolve("plan.json");
        PlanFile.write(Plans.kite(), plan);
        out = Files.createDirectory(folder.resolve("out"));
    }

    @AfterEach
    void unmount() throws IOException {
        if (mounted) {
            assertThat(exit(new ProcessBuilder("umount", out.toString()))).isZero();
        }
    }

    @Test
    void forwardOnAFullDisk() throws IOException {
        mount();
        Cli.run(forward(capture(1))).expect(0);
        retryAsRoomIsMade(PAGE, forward(capture(100)));
    }

    @Test
    void emulateOnAFullDisk() throws IOException {
        mount();
        Cli.run("emulate", plan, "-o", out).expect(0);
        retryAsRoomIsMade(PAGE, "emulate", plan, "--fail=A:B", "--flows=50", "-o", out);
    }

    @Test
    void aReportOnAFullDisk() throws IOException {
        mount();
        Cli.run("emulate", plan, "--report", out.resolve("r.html")).expect(0);
        retryAsRoomIsMade(100 * PAGE, "emulate", plan, "--fail=A:B", "--report", out.resolve("r.html"));
    }

    @Test
    void aSweepOnAFullDiskKeepsItsRowsAndResumes() throws IOException {
        mount();
        Cli.run("sweep", plan, "--shard=0/2", "-o", out).expect(0);
        Map<Path, String> before = contents();
        // Two rows of two files each fit, and the third does not.
        leaveFree(4 * PAGE);
        assertThat(Cli.run("sweep", plan, "--jobs=1", "-o", out).expect(2).err())
                .contains("No space left")
                .hasLineCount(1);
        assertThat(contents()).containsAllEntriesOf(before);
        assertThat(SweepResult.read(out).done()).isEqualTo(5);

        leaveFree(DISK_BYTES);
        assertThat(Cli.run("sweep", plan, "-o", out, "--json").expect(0).json())
                .isEqualTo(Cli.run("sweep", plan, "-o", folder.resolve("fresh"), "--json")
                        .json());
    }

    @Test
    void standardOutputOnAFullDiskIsNoSuccess() throws IOException {
        mount();
        leaveFree(0);
        assertThat(exit(new ProcessBuilder(Cli.command("emulate", plan, "--json"))
                        .redirectOutput(out.resolve("result.json").toFile())))
                .isEqualTo(2);
    }

    @Test
    void forwardStoppedHalfway() throws IOException {
        Cli.run(forward(capture(1))).expect(0);
        stopOnceItWrites(Files.readAllBytes(capture(2000)), forward(Path.of("/dev/stdin")));
    }

    @Test
    void emulateStoppedHalfway() throws IOException {
        Cli.run("emulate", plan, "--capture=A", "-o", out).expect(0);
        stopOnceItWrites(new byte[0], "emulate", plan, "--duration=1h", "--capture=A", "-o", out);
    }

    /** So the disk fills at every file in turn. */
    private void retryAsRoomIsMade(int stepBytes, Object... command) throws IOException {
        Map<Path, String> before = contents();
        int refusals = 0;
        leaveFree(0);
        for (Cli run = Cli.run(command); run.status() != 0; run = Cli.run(command)) {
            assertThat(run.expect(2).err()).contains("No space left").hasLineCount(1);
            assertThat(contents()).isEqualTo(before);
            assertThat(++refusals * stepBytes).isLessThan(DISK_BYTES);
            leaveFree(refusals * stepBytes);
        }
        assertThat(refusals).isGreaterThan(2);
        assertThat(contents()).isNotEqualTo(before);
    }

    /** Its input stays open, so it cannot end by itself. Java treats SIGTERM as it does Ctrl-C. */
    private void stopOnceItWrites(byte[] input, Object... command) throws IOException {
        Map<Path, String> before = contents();
        Process process = new ProcessBuilder(Cli.command(command)).start();
        try {
            process.getOutputStream().write(input);
            process.getOutputStream().flush();
            Lab.await(
                    "the first bytes",
                    () -> files().stream()
                            .anyMatch(file ->
                                    !before.containsKey(file) && file.toFile().length() > 0));
            process.toHandle().destroy();
            assertThat(process.onExit().join().exitValue()).isEqualTo(128 + 15);
        } finally {
            process.destroyForcibly();
        }
        assertThat(contents()).isEqualTo(before);
    }

    private Object[] forward(Path capture) {
        return new Object[] {"forward", "--config", CONFIG, "--in=eth0=" + capture, "--out", out};
    }

    /** Of frames with label 18. */
    private Path capture(int frames) {
        byte[] frame = Arrays.copyOf(Captures.hex("020000000010 020000000020 8847 00012140"), 60);
        return Captures.write(
                folder.resolve(frames + ".pcap"), Collections.nCopies(frames, new CapturedFrame(0, frame)));
    }

    private void mount() throws IOException {
        Needs.root();
        mounted = exit(new ProcessBuilder("mount", "-t", "tmpfs", "-o", "size=" + DISK_BYTES, "tmpfs", out.toString()))
                == 0;
        Needs.that(mounted, "the right to mount a tmpfs");
    }

    private void leaveFree(int bytes) throws IOException {
        Path filler = Files.write(out.resolve("filler"), new byte[0]);
        Files.write(filler, new byte[(int) Math.max(0, Files.getFileStore(out).getUsableSpace() - bytes)]);
    }

    private Map<Path, String> contents() {
        return files().stream()
                .collect(Collectors.toMap(file -> file, file -> Digests.of(bytes -> Files.copy(file, bytes))));
    }

    private List<Path> files() {
        try (Stream<Path> files = Files.walk(out)) {
            return files.filter(file -> Files.isRegularFile(file) && !file.endsWith("filler"))
                    .toList();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static int exit(ProcessBuilder command) throws IOException {
        return command.start().onExit().join().exitValue();
    }
}
