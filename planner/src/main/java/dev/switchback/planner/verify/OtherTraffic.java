package dev.switchback.planner.verify;

import dev.switchback.control.plan.Demand;
import dev.switchback.control.plan.Plan;
import dev.switchback.control.plan.Rejection;
import dev.switchback.control.plan.Unprotected;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Puts other demands in a plan, and keeps its tables. */
final class OtherTraffic {
    private OtherTraffic() {}

    /** What the plan rejects or declares unprotected holds for the new demand with the same ends and class. */
    static Plan on(Plan plan, List<Demand> demands) {
        Map<List<Integer>, List<Integer>> places = IntStream.range(0, demands.size())
                .boxed()
                .collect(Collectors.groupingBy(place -> key(demands.get(place))));
        Function<Integer, Stream<Integer>> moved =
                old -> places.getOrDefault(key(plan.demands().get(old)), List.of()).stream();
        return new Plan(
                plan.origin(),
                plan.network(),
                demands,
                plan.scenarios(),
                plan.unprotected().stream()
                        .map(entry -> new Unprotected(
                                entry.scenario(),
                                entry.demands().stream().flatMap(moved).toList(),
                                entry.reason()))
                        .toList(),
                plan.rejected().stream()
                        .flatMap(
                                entry -> moved.apply(entry.demand()).map(place -> new Rejection(place, entry.reason())))
                        .toList(),
                plan.routers(),
                plan.services());
    }

    private static List<Integer> key(Demand demand) {
        return List.of(demand.source(), demand.target(), demand.trafficClass());
    }
}
