package dev.switchback.planner.scheme.internal.rein;

import dev.switchback.planner.scheme.Problem;
import java.util.List;

/** All that holds while nothing is down. It does not depend on the offers, so one serves every choice of them. */
record Base(Settings settings, Domain inside, Traffic traffic, BaseRouting flows, BasePaths paths) {
    /** Takes half of the time that is left, at most. */
    static Base solve(Problem problem, Settings settings) {
        Domain inside = new Domain(problem.network(), List.of(), settings.externals());
        Traffic traffic = new Traffic(inside, problem.demands(), settings.largest());
        BaseRouting flows = BaseRouting.solve(
                inside, traffic, settings, problem.matrices(), problem.budget().share(0.5));
        return new Base(settings, inside, traffic, flows, BasePaths.of(inside, traffic, flows, settings.paths()));
    }
}
