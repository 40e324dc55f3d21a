package dev.switchback.planner.scheme.internal.standard;

import dev.switchback.control.plan.Network;
import dev.switchback.planner.graph.ArcPath;
import dev.switchback.planner.label.Choice;
import dev.switchback.planner.label.Route;
import dev.switchback.planner.label.Routing;
import dev.switchback.planner.label.Tunnel;
import dev.switchback.planner.scheme.Problem;
import dev.switchback.planner.scheme.SchemeOption;
import dev.switchback.planner.scheme.Solution;
import dev.switchback.planner.scheme.internal.IgpPaths;
import dev.switchback.planner.scheme.internal.TableSize;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;

/**
 * What the two methods of RFC 4090 share: primary LSPs, a repair at each hop that rejoins the LSP downstream, and the
 * account of what is lost. Repairs are not themselves protected, so a packet only ever moves down its LSP and no set
 * of failures can make it loop.
 */
abstract class LspProtection {
    static final List<SchemeOption> OPTIONS =
            List.of(ProtectionGoal.OPTION, LspFile.OPTION, Convergence.AFTER, Convergence.LOCAL_DELAY);

    final Network network;
    final IgpPaths igp;
    final ProtectionGoal protection;
    final Routing routing;
    private final Problem problem;

    LspProtection(Problem problem) {
        TableSize.requireTrees(problem);
        this.problem = problem;
        network = problem.network();
        igp = new IgpPaths(network, false);
        protection = new ProtectionGoal(igp, problem.options());
        routing = new Routing(network, Routing.Detection.LINK_BFD);
    }

    /** The way from a router of an LSP to where it rejoins the LSP, clear of some links; empty if there is none. */
    abstract Optional<ArcPath> repair(Lsp lsp, int router, AvoidedResources avoided);

    /** Sets a repair up, and says what its first router does with the LSP's packets. */
    abstract Choice install(Lsp lsp, int arc, ArcPath repair);

    /** Sets a repair up as a detour, whose label replaces the LSP's until the two meet again. */
    final Choice detour(Lsp lsp, int arc, ArcPath repair) {
        Tunnel detour = lsp.tunnel;
        if (repair.hops() > 1) {
            // The last router before the merge point swaps back to the LSP's own label.
            int last = repair.hops() - 1;
            detour = routing.newLsp(repair.slice(0, last));
            routing.forward(detour, repair.node(last), Choice.of(Route.over(repair.arc(last), lsp.tunnel)));
        }
        return Choice.of(Route.over(arc, lsp.tunnel)).backup(Route.over(repair.arc(0), detour));
    }

    final Solution solve() {
        Optional<Path> file = problem.options().file(LspFile.OPTION.name());
        List<ArcPath> given = file.map(path -> LspFile.read(path, network)).orElse(List.of());
        PrimaryLsps primaries = new PrimaryLsps(igp, routing, given, problem.demands());
        Solution solution = new Solution(routing);
        ProtectionCoverage coverage = new ProtectionCoverage(network, protection.ofNodes());
        List<Lsp> lsps = primaries.all();
        for (int done = 0; done < lsps.size(); done++) {
            problem.budget().progress("protecting LSPs", done, lsps.size());
            Lsp lsp = lsps.get(done);
            lsp.arcs.forEach((router, arc) -> protect(lsp, router, arc, coverage));
        }
        Convergence.of(problem, routing)
                .ifPresent(convergence -> primaries.onShortestPaths().forEach(convergence::reoptimize));
        coverage.report(solution);
        if (file.isPresent() && primaries.uncovered() > 0) {
            solution.assume("Demands whose ends no given LSP joins (" + primaries.uncovered()
                    + ") follow the shortest path, protected in the same way.");
        }
        new LspLosses(problem, lsps).declare(solution);
        return solution;
    }

    private void protect(Lsp lsp, int router, int arc, ProtectionCoverage coverage) {
        Optional<ProtectionGoal.Found<ArcPath>> found =
                protection.widest(new int[] {arc}, lsp.tail(), avoided -> repair(lsp, router, avoided));
        coverage.count(arc, lsp.tail(), found.map(ProtectionGoal.Found::avoided).orElse(null));
        Optional<ArcPath> repair = found.map(ProtectionGoal.Found::repair);
        repair.ifPresent(path -> lsp.repairs.put(router, path));
        Choice choice =
                repair.map(path -> install(lsp, arc, path)).orElseGet(() -> Choice.of(Route.over(arc, lsp.tunnel)));
        routing.forward(lsp.tunnel, router, choice);
        if (lsp.heads.contains(router)) {
            routing.ingress(router, lsp.tail(), choice);
        }
    }
}
