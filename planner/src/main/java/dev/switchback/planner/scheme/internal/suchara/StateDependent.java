package dev.switchback.planner.scheme.internal.suchara;

import com.google.auto.service.AutoService;
import dev.switchback.planner.scheme.Problem;
import dev.switchback.planner.scheme.Scheme;
import dev.switchback.planner.scheme.Solution;

/** Section IV-B: an ingress has a split for each set of its own paths that may be dead, chosen by LP (3). */
@AutoService(Scheme.class)
public final class StateDependent extends LoadBalancing {
    @Override
    public String name() {
        return "state-dependent";
    }

    @Override
    public Solution solve(Problem problem) {
        Paths paths = paths(problem, TIME_SHARE / 2);
        SplitLoads splitting = SplitLoads.byDeadPaths(paths.run(), paths.bundles());
        SplitSearch.optimize(splitting, TIME_SHARE);
        return IngressSplits.watchingPaths(splitting, paths.buckets());
    }
}
