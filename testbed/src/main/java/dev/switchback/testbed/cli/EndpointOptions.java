package dev.switchback.testbed.cli;

import dev.switchback.control.plan.InputException;
import dev.switchback.planner.interdomain.Endpoint;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The address of a bypass server, and the files for mutual TLS. */
final class EndpointOptions {
    private static final String PASSWORD = "SWITCHBACK_KEY_PASSWORD";

    @Option(
            names = {"--server", "--listen"},
            paramLabel = "[HOST:]PORT",
            description = "The server's address (127.0.0.1:7447). Any but loopback needs --key and --trust.")
    String address = "7447";

    @Option(
            names = "--key",
            paramLabel = "FILE",
            description = "This side's key and certificate, as PKCS #12. Its password is read from " + PASSWORD + ".")
    @Nullable
    Path key;

    @Option(
            names = "--trust",
            paramLabel = "FILE",
            description = "The certificates that the other side may show, as PEM.")
    @Nullable
    Path trust;

    Endpoint endpoint() {
        if (key == null && trust == null) {
            return Endpoint.plain(address);
        }
        if (key == null || trust == null) {
            throw new InputException("mutual TLS needs both --key and --trust", "Give the other one too");
        }
        return Endpoint.mutualTls(
                address, key, System.getenv().getOrDefault(PASSWORD, "").toCharArray(), trust);
    }
}
