package dev.switchback.testbed.cli;

import dev.switchback.control.plan.Network;
import dev.switchback.control.plan.Node;
import dev.switchback.planner.interdomain.Offer;
import dev.switchback.planner.interdomain.OfferClient;
import dev.switchback.planner.interdomain.OfferFile;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The {@code bypass request} command. */
@Command(
        name = "request",
        description = "Ask a neighbor for paths between the sites that both networks have.",
        footer = {"%nExample:", "  switchback bypass request ours.csv --capacity 2G -o offers.csv"})
final class BypassRequestCommand implements Subcommand {
    @Mixin
    NetworkOptions network;

    @Mixin
    EndpointOptions endpoint;

    @Option(
            names = "--site",
            paramLabel = "NODE",
            description = "Ask only about these nodes, and not about all. May repeat.")
    List<String> sites = new ArrayList<>();

    @Option(
            names = "--capacity",
            required = true,
            paramLabel = "RATE",
            converter = Quantities.RateBps.class,
            description = "The capacity to ask for on each path. An offer may have less.")
    double capacityBps;

    @Option(
            names = {"-o", "--output"},
            paramLabel = "FILE",
            description = "Write the offers as CSV.")
    @Nullable
    Path file;

    @Mixin
    Output output;

    @Override
    public Integer call() {
        network.checkOutput(file);
        Network ours = network.read().network();
        Stream<String> names = sites.isEmpty()
                ? ours.nodes().stream().map(Node::name)
                : sites.stream().map(site -> ours.nodeName(ours.findNode(site)));
        List<Offer> offers =
                new OfferClient(endpoint.endpoint()).request(names.distinct().toList(), capacityBps);
        if (file != null) {
            OfferFile.write(offers, file);
        }
        output.print(Map.of("offers", offers), out -> BypassCommand.print(offers, out));
        return DONE;
    }
}
