package dev.switchback.testbed.cli;

import dev.switchback.planner.format.NetworkInput;
import dev.switchback.planner.interdomain.LendingPolicy;
import dev.switchback.planner.interdomain.OfferServer;
import java.nio.file.Path;
import java.util.Map;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The {@code bypass offer} command. */
@Command(
        name = "offer",
        description = "Serve offers of bypass paths through a network. It runs until it is stopped.",
        footer = {"%nExample:", "  switchback bypass offer theirs.csv --name north --ledger ledger.json"})
final class BypassOfferCommand implements Subcommand {
    @Mixin
    NetworkOptions network;

    @Mixin
    EndpointOptions endpoint;

    @Option(
            names = "--ledger",
            required = true,
            paramLabel = "FILE",
            description = "Where commitments are kept across restarts.")
    Path ledger;

    @Option(names = "--name", description = "How borrowers know this network (neighbor).")
    String name = "neighbor";

    @Option(
            names = "--max-share",
            paramLabel = "X",
            converter = Quantities.Ratio.class,
            description = "The largest share of a link's capacity to lend (0.2).")
    double maxShare = 0.2;

    @Option(
            names = "--max-utilization",
            paramLabel = "X",
            converter = Quantities.Ratio.class,
            description = "The most that a link may carry, its own demands included (0.8).")
    double maxUtilization = 0.8;

    @Option(
            names = "--cost-per-gbps",
            paramLabel = "X",
            converter = Quantities.Ratio.class,
            description = "The price of each Gbit/s that is lent (1).")
    double costPerGbps = 1;

    @Mixin
    Output output;

    @Override
    public Integer call() {
        NetworkInput input = network.read();
        try (OfferServer server = new OfferServer(
                endpoint.endpoint(),
                input.network(),
                input.demands(),
                new LendingPolicy(name, maxShare, maxUtilization, costPerGbps),
                ledger)) {
            output.print(Map.of("port", server.port()), out -> out.println("Listening on port " + server.port()));
            output.serverIsReady();
            server.serve(output::note);
        }
        return DONE;
    }
}
