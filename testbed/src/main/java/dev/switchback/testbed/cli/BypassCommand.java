package dev.switchback.testbed.cli;

import com.google.auto.service.AutoService;
import dev.switchback.control.internal.text.TextTable;
import dev.switchback.control.internal.text.Units;
import dev.switchback.planner.interdomain.Offer;
import java.io.PrintWriter;
import java.util.List;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Spec;

/** The {@code bypass} commands. */
@AutoService(Subcommand.class)
@Command(
        name = "bypass",
        description = "Serve, fetch and choose interdomain bypass paths for the scheme rein.",
        subcommands = {
            BypassOfferCommand.class,
            BypassRequestCommand.class,
            BypassSelectCommand.class,
            BypassCommitCommand.class
        },
        footer = {
            "%nExamples:",
            "  switchback bypass offer theirs.csv --name north --ledger ledger.json",
            "  switchback bypass request ours.csv --capacity 2G -o offers.csv",
            "  switchback bypass select ours.csv --offers offers.csv -o chosen.csv",
            "  switchback bypass commit chosen.csv"
        })
public final class BypassCommand implements Subcommand {
    @Spec
    CommandSpec command;

    @Override
    public Integer call() {
        throw new CommandLine.ParameterException(
                command.commandLine(), "Name a step: offer, request, select or commit");
    }

    static void print(List<Offer> offers, PrintWriter out) {
        TextTable table = new TextTable().row("From", "To", "Capacity", "Delay (ms)", "Cost", "Neighbor", "Risks");
        offers.forEach(offer -> table.row(
                offer.source(),
                offer.target(),
                Units.showRate(offer.capacityBps()),
                offer.delayMs(),
                offer.cost(),
                offer.neighbor(),
                String.join(", ", offer.risks())));
        table.print(out);
    }
}
