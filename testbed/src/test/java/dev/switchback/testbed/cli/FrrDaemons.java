package dev.switchback.testbed.cli;

import dev.switchback.router.internal.live.Lab;
import dev.switchback.router.internal.port.Namespaces;
import dev.switchback.testing.Needs;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Map;

/** FRR's zebra and isisd for router N, which has the loopback 10.0.0.N and the label 16000 + N. */
final class FrrDaemons {
    /** Zebra keeps labels only if it sees MPLS in the kernel, so it is shown a folder that says so. */
    private static final String AS_IF_MPLS = "mount -t tmpfs none /proc/sys/net; mkdir /proc/sys/net/mpls;"
            + " echo 1048575 > /proc/sys/net/mpls/platform_labels; exec \"$@\"";

    final Path folder;
    final Process isisd;

    private final Namespaces net;
    private final String namespace;

    /** {@code metrics} has each interface toward a router, and {@code more} further lines of configuration. */
    FrrDaemons(Namespaces net, String namespace, Path parent, int number, Map<String, Integer> metrics, String more)
            throws IOException {
        Needs.program("vtysh");
        this.net = net;
        this.namespace = namespace;
        folder = Files.createDirectory(parent.resolve("frr-" + namespace.replaceFirst(".*-", "")));
        for (Path each : new Path[] {parent, folder}) {
            Files.setPosixFilePermissions(each, PosixFilePermissions.fromString("rwxrwxrwx"));
        }
        net.ip(namespace, "link set lo up", "addr add 10.0.0." + number + "/32 dev lo");
        StringBuilder text = new StringBuilder("""
                hostname r%1$d
                log file %2$s/isisd.log
                router isis 1
                 lsp-gen-interval 1
                 is-type level-2-only
                 net 49.0000.0000.0000.%1$04d.00
                 mpls-te on
                 mpls-te router-address 10.0.0.%1$d
                 segment-routing on
                 segment-routing global-block 16000 16999
                 segment-routing prefix 10.0.0.%1$d/32 index %1$d
                interface lo
                 ip router isis 1
                 isis passive
                """.formatted(number, folder));
        metrics.forEach((device, metric) -> text.append("""
                interface %s
                 ip router isis 1
                 isis network point-to-point
                 isis hello-interval 1
                 isis hello-multiplier 20
                 isis metric %d
                """.formatted(device, metric)));
        Files.writeString(folder.resolve("isisd.conf"), text + more);
        Files.writeString(folder.resolve("zebra.conf"), "");
        start("zebra", AS_IF_MPLS);
        Lab.await("zebra", () -> Files.exists(folder.resolve("zebra.vty")));
        isisd = start("isisd", "exec \"$@\"");
        Lab.await("isisd", () -> Files.exists(folder.resolve("isisd.vty")));
    }

    String ask(String commands) {
        return net.exec(namespace, "vtysh", "--vty_socket", folder.toString(), "-d", "isisd", "-c", commands);
    }

    private Process start(String daemon, String script) {
        return net.start(
                namespace,
                folder.resolve("log"),
                "sh",
                "-c",
                script,
                "sh",
                "/usr/lib/frr/" + daemon,
                "-f",
                folder + "/" + daemon + ".conf",
                "-i",
                folder + "/" + daemon + ".pid",
                "--vty_socket",
                folder.toString(),
                "-z",
                folder + "/zserv",
                "-P",
                "0");
    }
}
