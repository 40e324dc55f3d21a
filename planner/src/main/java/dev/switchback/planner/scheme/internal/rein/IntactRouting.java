package dev.switchback.planner.scheme.internal.rein;

import dev.switchback.planner.scheme.Problem;
import java.util.List;

/** All that holds while nothing is down. It does not depend on the offers, so one serves every choice of them. */
record IntactRouting(
        ReinOptions settings, NetworkWithOffers inside, DemandPairs traffic, BaseRouting flows, BasePaths paths) {
    /** Takes half of the time that is left, at most. */
    static IntactRouting solve(Problem problem, ReinOptions settings) {
        NetworkWithOffers inside = new NetworkWithOffers(problem.network(), List.of(), settings.externals());
        DemandPairs traffic = new DemandPairs(inside, problem.demands(), settings.largest());
        BaseRouting flows = BaseRouting.solve(
                inside, traffic, settings, problem.matrices(), problem.budget().share(0.5));
        return new IntactRouting(
                settings, inside, traffic, flows, BasePaths.of(inside, traffic, flows, settings.paths()));
    }
}
