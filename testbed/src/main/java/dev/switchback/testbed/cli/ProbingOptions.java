package dev.switchback.testbed.cli;

import dev.switchback.control.internal.subnet.Subnet;
import dev.switchback.control.internal.text.Spelling;
import dev.switchback.control.plan.InputException;
import dev.switchback.forwarding.packet.MacAddress;
import dev.switchback.testbed.internal.tester.KernelRoutes;
import dev.switchback.testbed.internal.tester.LiveSettings;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options with which {@code measure} sends probes of its own. */
final class ProbingOptions {
    /** From the range that RFC 2544 sets aside for tests. */
    private static final String USUAL_SOURCE = "198.18.0.1";

    @Option(names = "--tx", paramLabel = "DEV", description = "Send probes on this interface.")
    @Nullable
    String tx;

    @Option(
            names = "--rx",
            paramLabel = "DEV",
            arity = "1..*",
            description = "The interfaces on which they may come back.")
    List<String> rx = new ArrayList<>();

    @Option(names = "--to", paramLabel = "ADDRESS", description = "Their IPv4 destination.")
    @Nullable
    String to;

    @Option(
            names = "--from",
            paramLabel = "ADDRESS",
            description = "Their source. Default: the address of --tx, or 198.18.0.1.")
    @Nullable
    String from;

    @Option(
            names = "--via",
            paramLabel = "ADDRESS",
            description =
                    "The device's address, for ARP. Default: the gateway of this machine's route on --tx, or --to.")
    @Nullable
    String via;

    @Option(names = "--dst-mac", paramLabel = "MAC", description = "The device's MAC address, in place of ARP.")
    @Nullable
    String deviceMac;

    @Option(
            names = "--flows",
            paramLabel = "N",
            description = "How many flows, which differ in their UDP source ports. Default: 4.")
    int flows = 4;

    @Option(
            names = "--probe-interval",
            paramLabel = "T",
            converter = Quantities.TimeNs.class,
            description = "The time between a flow's probes. Default: 1ms.")
    long intervalNs = 1_000_000;

    @Option(names = "--fault", paramLabel = "COMMAND", description = "A shell command that breaks the path.")
    @Nullable
    String fault;

    @Option(names = "--repair", paramLabel = "COMMAND", description = "A shell command that mends it.")
    @Nullable
    String repair;

    @Option(
            names = "--duration",
            paramLabel = "T",
            converter = Quantities.TimeNs.class,
            description = "How long to go on after each command has ended. Default: 2s.")
    long watchNs = 2_000_000_000;

    @Option(names = "--trials", paramLabel = "N", description = "How often to break and mend it. Default: 1.")
    int trials = 1;

    boolean isGiven() {
        return tx != null || !rx.isEmpty() || to != null || fault != null || repair != null;
    }

    LiveSettings settings() {
        if (tx == null || rx.isEmpty() || to == null) {
            throw new InputException(
                    "probes need a way in, a way out and a destination", "Give --tx DEV --rx DEV --to ADDRESS");
        }
        int target = unicast(to);
        return new LiveSettings(
                tx,
                rx,
                from != null ? unicast(from) : KernelRoutes.address(tx).orElse(unicast(USUAL_SOURCE)),
                target,
                via != null ? unicast(via) : KernelRoutes.gateway(tx, target).orElse(target),
                deviceMac == null ? null : mac(deviceMac),
                flows,
                intervalNs,
                watchNs,
                fault,
                repair,
                trials);
    }

    private static int unicast(String text) {
        Subnet address = Subnet.parse(text).requireHost();
        if (address.isIpv6() || address.isNeverForwarded()) {
            throw new InputException(
                    Spelling.quote(text) + " is not a unicast IPv4 address that a router forwards",
                    "Give one; for IPv6, measure from captures");
        }
        return (int) (address.high() >>> Integer.SIZE);
    }

    private static long mac(String text) {
        try {
            return MacAddress.parse(text);
        } catch (IllegalArgumentException e) {
            throw new InputException(
                    Spelling.quote(text) + " is not a MAC address", "Write it as in 02:00:00:00:00:01");
        }
    }
}
