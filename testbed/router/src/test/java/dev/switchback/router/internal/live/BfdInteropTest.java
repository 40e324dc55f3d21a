package dev.switchback.router.internal.live;

import static org.assertj.core.api.Assertions.assertThat;

import dev.switchback.control.internal.io.AtomicFiles;
import dev.switchback.testing.Needs;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Our BFD against other people's, across a bridge that can be cut silently. */
@Tag("slow")
class BfdInteropTest {
    private static final String OURS =
            "ip addr add 192.0.2.1/24 dev e0\nbfd peer 192.0.2.2 interval %dms multiplier 3 %s";

    @TempDir
    Path folder;

    private interface Daemon {
        Process start();

        void slowTo100Ms();

        boolean isUp();
    }

    @Test
    void frr() throws IOException {
        Needs.program("vtysh");
        Needs.that(Files.isExecutable(Path.of("/usr/lib/frr/bfdd")), "FRR's bfdd");
        Files.setPosixFilePermissions(folder, PosixFilePermissions.fromString("rwxrwxrwx"));
        String peer = "peer 192.0.2.1 local-address 192.0.2.2";
        Files.writeString(
                folder.resolve("bfdd.conf"), "bfd\n " + peer + "\n  receive-interval 50\n  transmit-interval 50\n");
        try (Lab lab = new Lab(folder)) {
            String theirs = lab.quiet("frr");
            exercise(lab, theirs, "", new Daemon() {
                @Override
                public Process start() {
                    String command =
                            "/usr/lib/frr/bfdd -f D/bfdd.conf -i D/pid --vty_socket D --bfdctl D/ctl -z D/zserv -P 0";
                    return lab.namespaces.start(
                            theirs,
                            folder.resolve("log"),
                            command.replace("D", folder.toString()).split(" "));
                }

                @Override
                public void slowTo100Ms() {
                    ask("configure terminal\nbfd\n" + peer + "\ntransmit-interval 100");
                }

                @Override
                public boolean isUp() {
                    return ask("show bfd peers json").contains("\"status\":\"up\"");
                }

                private String ask(String command) {
                    return lab.namespaces.exec(
                            theirs, "vtysh", "--vty_socket", folder.toString(), "-d", "bfdd", "-c", command);
                }
            });
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "keyed sha1", "meticulous keyed sha1"})
    void bird(String authentication) {
        Needs.program("bird");
        boolean keyed = !authentication.isEmpty();
        String template =
                "router id 192.0.2.2; protocol device {} protocol bfd { interface \"e0\" { interval %d ms; multiplier 3; "
                        + (keyed ? "authentication " + authentication + "; password \"sesame\" { id 7; };" : "")
                        + " }; neighbor 192.0.2.1 dev \"e0\"; }\n";
        Path file = folder.resolve("bird.conf");
        String socket = folder.resolve("bird.ctl").toString();
        try (Lab lab = new Lab(folder)) {
            String theirs = lab.quiet("bird");
            String key = keyed ? "auth " + authentication.replace(' ', '-') + " key-id 7 key sesame" : "";
            exercise(lab, theirs, key, new Daemon() {
                @Override
                public Process start() {
                    AtomicFiles.write(file, template.formatted(50));
                    return lab.namespaces.start(
                            theirs, folder.resolve("log"), "bird", "-f", "-c", file.toString(), "-s", socket);
                }

                @Override
                public void slowTo100Ms() {
                    AtomicFiles.write(file, template.formatted(100));
                    lab.namespaces.exec(theirs, "birdc", "-s", socket, "configure");
                }

                @Override
                public boolean isUp() {
                    return lab.namespaces
                            .exec(theirs, "birdc", "-s", socket, "show bfd sessions")
                            .contains(" Up ");
                }
            });
        }
    }

    private void exercise(Lab lab, String theirs, String key, Daemon daemon) {
        String ours = lab.quiet("ours");
        String cable = lab.namespaces.cable("cable", ours, "e0", theirs, "e0", 1500);
        lab.namespaces.ip(theirs, "addr add 192.0.2.2/24 dev e0", "link set lo up");
        Process process = daemon.start();
        LiveRouter first = lab.router(ours, OURS.formatted(50, key));
        Lab.await("the session", () -> detectionMs(first) == 150 && daemon.isUp());

        daemon.slowTo100Ms();
        Lab.await("the peer's new interval", () -> detectionMs(first) == 300);
        first.reload(Lab.configuration(folder, OURS.formatted(120, key)));
        Lab.await("our new interval", () -> first.state().sessions().get(0).transmitMs() == 120);
        assertThat(detectionMs(first)).isEqualTo(360);
        assertThat(daemon.isUp()).isTrue();
        assertThat(first.state().sessions().get(0).falls()).isZero();

        lab.namespaces.ip(cable, "link set br0 down");
        Lab.await("both to see the cut", () -> !Lab.isUp(first) && !daemon.isUp());
        assertThat(first.state().sessions().get(0).diagnostic())
                .as("detection time expired")
                .isEqualTo(1);
        lab.namespaces.ip(cable, "link set br0 up");
        Lab.await("the repair", () -> Lab.isUp(first) && daemon.isUp());

        process.destroyForcibly().onExit().join();
        Lab.await("the peer's death", () -> !Lab.isUp(first));
        daemon.start();
        Lab.await("the peer's restart", () -> Lab.isUp(first) && daemon.isUp());

        first.close();
        LiveRouter second = lab.router(ours, OURS.formatted(50, key));
        Lab.await("our restart", () -> Lab.isUp(second) && daemon.isUp());
        if (!key.isEmpty()) {
            second.reload(Lab.configuration(folder, OURS.formatted(50, key + "X")));
            Lab.await("both to refuse a wrong key", () -> !Lab.isUp(second) && !daemon.isUp());
        }
    }

    private static double detectionMs(LiveRouter router) {
        return Lab.isUp(router) ? router.state().sessions().get(0).detectionMs() : -1;
    }
}
