package dev.switchback.testbed.cli;

import dev.switchback.planner.interdomain.Offer;
import dev.switchback.planner.interdomain.OfferClient;
import dev.switchback.planner.interdomain.OfferFile;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The {@code bypass commit} command. */
@Command(
        name = "commit",
        description = "Take up a neighbor's offers: all of them, or none.",
        footer = {"%nExample:", "  switchback bypass commit chosen.csv"})
final class BypassCommitCommand implements Subcommand {
    @Parameters(paramLabel = "OFFERS", description = "The offers to take, as 'bypass select' wrote them.")
    Path file;

    @Option(names = "--neighbor", description = "Take only this neighbor's rows.")
    @Nullable
    String neighbor;

    @Mixin
    EndpointOptions endpoint;

    @Mixin
    Output output;

    @Override
    public Integer call() {
        List<Offer> offers = OfferFile.read(file).stream()
                .filter(offer -> neighbor == null || offer.neighbor().equals(neighbor))
                .toList();
        new OfferClient(endpoint.endpoint()).commit(offers);
        output.print(Map.of("committed", offers), out -> out.println("Committed " + offers.size() + " offers."));
        return DONE;
    }
}
