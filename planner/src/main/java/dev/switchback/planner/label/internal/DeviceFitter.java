package dev.switchback.planner.label.internal;

import dev.switchback.control.internal.plan.HardwareNeeds;
import dev.switchback.control.internal.plan.Legs;
import dev.switchback.control.plan.Action;
import dev.switchback.control.plan.Devices;
import dev.switchback.control.plan.Plan;
import dev.switchback.control.plan.RouterTables;
import dev.switchback.control.plan.Unprotected;
import dev.switchback.planner.internal.Fallbacks;
import dev.switchback.planner.verify.Verifier;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/** Fits the tables of any scheme to the routers' devices, as far as there is a way. What is left over, the verifier names. */
public final class DeviceFitter {
    private static final String REASON = "its protection was given up to fit the device";

    private DeviceFitter() {}

    /** Whether every router's tables fit its device. */
    public static boolean fits(Plan plan, Devices devices) {
        return IntStream.range(0, plan.routers().size()).allMatch(node -> {
            RouterTables tables = plan.routers().get(node);
            int buckets = devices.of(node).limits().buckets();
            return HardwareNeeds.beyond(devices.of(node), tables).isEmpty()
                    && (buckets == 0
                            || tables.groups().stream()
                                    .allMatch(group -> HardwareNeeds.weightedLegs(group) <= buckets));
        });
    }

    /** Returns the fitted plan. It declares the demands that only the fitting loses, and no others. */
    public static Plan fit(Plan plan, Devices devices, Fallbacks fallbacks, Consumer<String> progress) {
        List<EditableTables> routers = IntStream.range(0, plan.routers().size())
                .mapToObj(node -> new EditableTables(
                        plan.routers().get(node), devices.of(node).limits()))
                .toList();
        new SessionFitter(routers).fit(fallbacks);
        routers.forEach(router -> new GroupFitter(router, fallbacks).fit());
        BindingSegments bindings = new BindingSegments(plan.network(), routers);
        List<PushFitter> pushes = IntStream.range(0, routers.size())
                .mapToObj(node -> new PushFitter(node, routers.get(node), bindings, fallbacks))
                .toList();
        pushes.forEach(PushFitter::bind);
        pushes.forEach(PushFitter::giveUpRepairs);
        Plan fitted =
                plan.withRouters(routers.stream().map(EditableTables::build).toList());
        return new Plan(
                plan.origin(),
                plan.network(),
                plan.demands(),
                plan.scenarios(),
                declarations(plan, fitted, progress),
                plan.rejected(),
                fitted.routers());
    }

    /**
     * For each push limit from 1 up, the share of the protected entries that fit it as they are. An entry is protected if it
     * has a second leg or a bypass.
     */
    public static List<Map<String, Object>> pushCoverage(Plan plan) {
        int[] depths = plan.routers().stream()
                .flatMapToInt(tables -> Legs.actions(tables)
                        .filter(action -> isProtected(tables, action))
                        .mapToInt(HardwareNeeds.pushDepths(tables)))
                .toArray();
        return IntStream.rangeClosed(1, Arrays.stream(depths).max().orElse(0))
                .<Map<String, Object>>mapToObj(limit -> new TreeMap<>(Map.of(
                        "max_push",
                        limit,
                        "fraction",
                        (double) Arrays.stream(depths)
                                        .filter(depth -> depth <= limit)
                                        .count()
                                / depths.length)))
                .toList();
    }

    private static boolean isProtected(RouterTables tables, Action action) {
        return Legs.of(tables, action).count() > 1
                || Legs.of(tables, action)
                        .anyMatch(leg -> leg.nextHop() >= 0
                                && !tables.nextHops()
                                        .get(leg.nextHop())
                                        .bypasses()
                                        .isEmpty());
    }

    private static List<Unprotected> declarations(Plan whole, Plan fitted, Consumer<String> progress) {
        List<List<Integer>> before = Verifier.of(whole).progress(progress).losses();
        List<List<Integer>> after = Verifier.of(fitted).progress(progress).losses();
        List<Unprotected> declared = new ArrayList<>(whole.unprotected());
        for (int scenario = 1; scenario < after.size(); scenario++) {
            Set<Integer> lostAnyway = new HashSet<>(before.get(scenario));
            List<Integer> lost = after.get(scenario).stream()
                    .filter(demand -> !lostAnyway.contains(demand))
                    .toList();
            if (!lost.isEmpty()) {
                declared.add(new Unprotected(scenario, lost, REASON));
            }
        }
        return declared;
    }
}
