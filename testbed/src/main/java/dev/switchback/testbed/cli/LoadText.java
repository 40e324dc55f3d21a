package dev.switchback.testbed.cli;

import dev.switchback.control.internal.text.TextTable;
import dev.switchback.control.internal.text.Units;
import dev.switchback.planner.verify.WalkSummary;

/** The lines that {@code verify}, {@code emulate} and {@code sweep} print of the walks of the tables. */
final class LoadText {
    private LoadText() {}

    /** As in {@code 3000% on A>C, in A:B}. */
    static String worstUtilization(WalkSummary walks) {
        return Units.showPercent(walks.worstUtilization())
                + (walks.busiestLink() == null
                        ? ""
                        : " on " + walks.busiestLink() + ", in " + walks.worstUtilizationScenario())
                + (walks.worstMatrix() == null ? "" : ", under the matrix " + walks.worstMatrix());
    }

    /** Adds the load, and those of the other figures that show a fault. */
    static TextTable rows(WalkSummary walks, TextTable table, String indent) {
        table.row(indent + "worst utilization", worstUtilization(walks));
        if (walks.goodputFraction() < 1) {
            table.row(
                    indent + "least goodput",
                    Units.showPercent(walks.goodputFraction()) + " of the traffic that has a path");
        }
        if (walks.uncarriedDemands() > 0) {
            table.row(indent + "uncarried demands", walks.uncarriedDemands());
        }
        if (walks.loops() + walks.blackholes() + walks.strandedLoops() > 0) {
            table.row(
                    indent + "scenarios with",
                    "a loop: " + walks.loops() + "; a black hole: " + walks.blackholes() + "; a stranded loop: "
                            + walks.strandedLoops());
        }
        return table;
    }
}
