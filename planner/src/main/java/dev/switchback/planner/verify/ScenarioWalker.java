package dev.switchback.planner.verify;

import dev.switchback.control.plan.Devices;
import dev.switchback.control.plan.Network;
import dev.switchback.control.plan.Plan;
import dev.switchback.control.plan.Scenario;
import dev.switchback.planner.graph.internal.Capacities;
import java.util.BitSet;
import java.util.function.Consumer;

/**
 * Walks a plan's tables in one state after another, as {@link Verifier} does in its settled phase. An emulation uses it
 * for the states that its faults bring about. No fault that it finds is {@linkplain Verification.Fault#fatal fatal} by
 * itself. Safe for any thread.
 */
public final class ScenarioWalker {
    private final Network network;
    private final FlowModel model;
    private final ScenarioChecker checker;

    /** Walks every demand once with nothing down, so that a state need only walk those that it affects. */
    public ScenarioWalker(Plan plan, Devices devices) {
        network = plan.network();
        model = new FlowModel(plan, Phase.SETTLED, devices);
        checker = new ScenarioChecker(plan, devices, null, false);
    }

    /**
     * Walks one state.
     *
     * @param scenario its dead links, a link that is cut in one direction included, and its dead routers
     * @param darkArcs the directions of those links that bring no light, so that a carrier signal falls
     * @param sparedArcs the directions of those links that still carry frames
     * @param loadsBps gets the capacity that each arc needs in bit/s, on the calling thread. That is its load, or more on a
     *     LAN or on a bundle that has lost members
     */
    public ScenarioCheck check(Scenario scenario, BitSet darkArcs, BitSet sparedArcs, Consumer<double[]> loadsBps) {
        ScenarioOutcome outcome = model.congestedOutcome(scenario, darkArcs, sparedArcs);
        loadsBps.accept(Capacities.neededBps(network, scenario.members(), outcome.offeredBps()));
        return checker.check(scenario, outcome);
    }
}
