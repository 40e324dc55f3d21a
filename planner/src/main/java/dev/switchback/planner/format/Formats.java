package dev.switchback.planner.format;

import dev.switchback.control.plan.Network;
import dev.switchback.planner.format.internal.Source;
import dev.switchback.planner.format.internal.Table;
import java.nio.file.Path;
import java.util.Optional;

/** Tells the formats apart by content, and hands each file to its reader. */
final class Formats {
    private Formats() {}

    static void readNetwork(Draft draft) {
        Optional<Table> table = LinkTable.find(draft.source());
        if (!draft.source().text().startsWith("NODES") && table.isPresent()) {
            LinkTable.read(table.get(), draft);
        } else {
            Repetita.readNetwork(draft);
        }
    }

    static void readDemands(Path path, Network network, Series series, Notes notes) {
        Source source = Source.read(path);
        if (source.text().startsWith("DEMANDS")) {
            Repetita.readDemands(source, network, series);
        } else {
            DemandTable.read(DemandTable.find(source).orElseThrow(), source, network, series, notes);
        }
    }
}
