package dev.switchback.control;

import dev.switchback.control.internal.plan.Legs;
import dev.switchback.control.internal.plan.Splits;
import dev.switchback.control.internal.plan.WriteModel;
import dev.switchback.control.plan.Action;
import dev.switchback.control.plan.Group;
import dev.switchback.control.plan.Leg;
import dev.switchback.control.plan.NextHop;
import dev.switchback.forwarding.Router;
import dev.switchback.forwarding.Target;
import dev.switchback.forwarding.group.ReroutePolicy;
import dev.switchback.forwarding.group.Split;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;

/**
 * Copies of the next hops and groups that depend on one signal, in which a spare signal stands for it. The spare one is
 * already in the new state, so an entry that is pointed at a copy forwards as if it had been rewritten. A copy has the
 * salt of its original, so each flow keeps its bucket.
 */
final class EarlyTargets {
    private final Router engine;
    private final Installer installer;
    private final ControlSettings.Builder settings;
    private final TableIds ids;
    private final int signal;
    private final int spareSignalId;
    private final Set<Integer> dependentGroups;
    private final Map<Integer, Integer> hopCopies = new HashMap<>();
    private final Map<Integer, Integer> groupCopies = new HashMap<>();
    private final List<Integer> addedGroups = new ArrayList<>();

    /** The ids of the tables rise from 0, so those of copies fall from the top. */
    private int nextId = Integer.MAX_VALUE;

    /** {@code signal} and {@code dependentGroups} are positions in the installed tables. */
    EarlyTargets(
            Router engine,
            Installer installer,
            ControlSettings.Builder settings,
            int signal,
            Set<Integer> dependentGroups) {
        this.engine = engine;
        this.installer = installer;
        this.settings = settings;
        this.signal = signal;
        this.dependentGroups = dependentGroups;
        ids = installer.installed();
        spareSignalId = spareSignalId(engine);
    }

    static int spareSignalId(Router engine) {
        return engine.config().signals() - 1;
    }

    /** What an entry with this action does once it, and all that it leads to, is rewritten. */
    Target rewritten(Action action) {
        return installer.target(
                action instanceof Action.UseGroup use ? new Action.UseGroup(group(use.group())) : leg((Leg) action));
    }

    /**
     * A group whose buckets go from their old legs to their new ones, each at its time.
     *
     * @param timesNs by bucket
     */
    Target inProgress(WriteModel.GroupWrite write, long[] timesNs) {
        Group group = ids.tables.groups().get(write.group());
        List<Leg> legs = Stream.concat(
                        Legs.of(ids.group(write.group())), Legs.of(group).map(this::leg))
                .toList();
        double[] weights = new double[legs.size()];
        Arrays.setAll(
                weights,
                leg -> group.members().get(leg % group.members().size()).weight());
        int[] tiers = new int[legs.size()];
        Arrays.setAll(
                tiers, leg -> group.members().get(leg % group.members().size()).tier());
        Split split =
                Split.builder(weights).tiers(tiers).buckets(timesNs.length).build();
        return installer.target(
                new Action.UseGroup(add(write.group(), legs, split, new BucketByBucket(write, timesNs))));
    }

    /** No entry may point at a copy any more. */
    void remove() {
        hopCopies.forEach((position, id) -> {
            for (NextHop.Bypass bypass : ids.tables.nextHops().get(position).bypasses()) {
                engine.tables().removeBypass(installer.hopById(id), Installer.inEngine(bypass.trafficClass()));
            }
        });
        addedGroups.forEach(installer::removeGroup);
        hopCopies.values().forEach(installer::removeHop);
    }

    private Leg leg(Leg leg) {
        return new Leg(
                leg.pop(),
                leg.push(),
                leg.nextHop() < 0 ? leg.nextHop() : hop(leg.nextHop()),
                signals(leg.signals()),
                leg.rateLimitBps(),
                leg.entropy(),
                leg.nextHop() == Leg.VIA_GROUP ? group(leg.nextGroup()) : 0);
    }

    private List<Integer> signals(List<Integer> positions) {
        return positions.stream()
                .map(position -> position == signal ? spareSignalId : ids.signalIds[position])
                .toList();
    }

    private int hop(int position) {
        NextHop hop = ids.tables.nextHops().get(position);
        Integer known = hop.signal() == signal ? hopCopies.get(position) : ids.hopIds.get(position);
        if (known != null) {
            return known;
        }
        int id = nextId--;
        installer.addHop(
                id,
                new NextHop(
                        hop.port(), hop.address(), hop.mac(), hop.vlans(), spareSignalId, List.of(), hop.vlanTypes()));
        hopCopies.put(position, id);
        for (NextHop.Bypass bypass : hop.bypasses()) {
            if (rewritten(new Action.UseGroup(bypass.group())) instanceof dev.switchback.forwarding.Group tunnels) {
                engine.tables().setBypass(installer.hopById(id), Installer.inEngine(bypass.trafficClass()), tunnels);
            }
        }
        return id;
    }

    private int group(int position) {
        Integer known = dependentGroups.contains(position) ? groupCopies.get(position) : ids.groupIds.get(position);
        if (known != null) {
            return known;
        }
        Group group = ids.tables.groups().get(position);
        Group copy = new Group(
                Legs.map(group, this::leg).members(),
                group.cases().stream()
                        .map(failure -> new Group.Case(signals(failure.down()), failure.shares()))
                        .toList(),
                group.exact(),
                group.buckets(),
                group.policy(),
                group.minLiveLegs(),
                group.kept());
        int id = add(
                position,
                Legs.of(copy).toList(),
                Splits.of(copy, settings.device),
                EngineChanges.policyOf(group, settings));
        groupCopies.put(position, id);
        return id;
    }

    private int add(int original, List<Leg> legs, Split split, ReroutePolicy policy) {
        int id = nextId--;
        installer.addGroup(new EngineChanges.NewGroup(id, ids.salts.get(original), legs, split, policy));
        addedGroups.add(id);
        return id;
    }

    /** For a group that has the old legs and then their copies. */
    private record BucketByBucket(WriteModel.GroupWrite write, long[] timesNs) implements ReroutePolicy {
        @Override
        public String name() {
            return "rewriting";
        }

        @Override
        public Decider attach(Split split) {
            return situation -> {
                int[][] orders = new int[timesNs.length][];
                for (int bucket = 0; bucket < orders.length; bucket++) {
                    boolean written = timesNs[bucket] <= situation.nowNs();
                    orders[bucket] =
                            new int[] {written ? split.legs() / 2 + write.after()[bucket] : write.before()[bucket]};
                    if (!written) {
                        situation.wakeAt(timesNs[bucket]);
                    }
                }
                return split.ordered(orders);
            };
        }
    }
}
