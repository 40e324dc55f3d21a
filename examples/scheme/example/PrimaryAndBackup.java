package example;

import dev.switchback.control.plan.Demand;
import dev.switchback.control.plan.Network;
import dev.switchback.planner.graph.ArcPath;
import dev.switchback.planner.graph.ShortestTree;
import dev.switchback.planner.label.Choice;
import dev.switchback.planner.label.Route;
import dev.switchback.planner.label.Routing;
import dev.switchback.planner.scheme.Problem;
import dev.switchback.planner.scheme.Scheme;
import dev.switchback.planner.scheme.SchemeOption;
import dev.switchback.planner.scheme.Solution;
import java.util.BitSet;
import java.util.List;

/** Each demand takes its shortest path, and falls back on a path that shares few links with it when BFD says so. */
public final class PrimaryAndBackup implements Scheme {
    @Override
    public String name() {
        return "primary-and-backup";
    }

    @Override
    public List<SchemeOption> options() {
        return List.of(
                new SchemeOption("overlap-cost", "N", "How many times dearer a shared link is (default: 1000)."));
    }

    @Override
    public Solution solve(Problem problem) {
        Network network = problem.network();
        int overlapCost = problem.options().integer("overlap-cost", 1).orElse(1000);
        // Whole paths are monitored, so the links need no BFD of their own.
        Routing routing = new Routing(network, Routing.Detection.CARRIER);
        Solution solution = new Solution(routing);
        int backups = 0;
        for (int d = 0; d < problem.demands().size(); d++) {
            Demand demand = problem.demands().get(d);
            ShortestTree shortest =
                    ShortestTree.toward(network, demand.target(), ShortestTree.weights(network, new BitSet()));
            if (!shortest.reaches(demand.source())) {
                continue;
            }
            ArcPath primary = shortest.path(demand.source());
            ArcPath backup = avoiding(network, primary, overlapCost);
            Choice choice = Choice.of(Route.along(routing.lsp(primary)).monitored());
            if (!backup.equals(primary)) {
                choice.backup(Route.along(routing.lsp(backup)).monitored());
                backups++;
            }
            routing.ingress(demand.source(), demand.target(), choice);
            declareLosses(problem, d, primary, backup, solution);
        }
        return solution.report("demands_with_backup", backups);
    }

    private static ArcPath avoiding(Network network, ArcPath primary, int overlapCost) {
        BitSet shared = new BitSet();
        primary.arcs().forEach(arc -> shared.set(Network.linkOf(arc)));
        return ShortestTree.toward(
                        network,
                        primary.target(),
                        arc -> network.arc(arc).weight() * (shared.get(Network.linkOf(arc)) ? overlapCost : 1))
                .path(primary.source());
    }

    /** The verifier fails a plan for any loss that the plan does not own up to. */
    private static void declareLosses(Problem problem, int demand, ArcPath primary, ArcPath backup, Solution solution) {
        Network network = problem.network();
        for (int scenario = 0; scenario < problem.scenarios().size(); scenario++) {
            BitSet dead = problem.scenarios().get(scenario).deadLinks();
            if (primary.crosses(dead)
                    && backup.crosses(dead)
                    && ShortestTree.toward(network, primary.target(), ShortestTree.weights(network, dead))
                            .reaches(primary.source())) {
                solution.leaveUnprotected(scenario, demand, "both of its paths fail");
            }
        }
    }
}
