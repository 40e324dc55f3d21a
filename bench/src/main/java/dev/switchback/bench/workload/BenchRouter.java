package dev.switchback.bench.workload;

import dev.switchback.forwarding.Group;
import dev.switchback.forwarding.Leg;
import dev.switchback.forwarding.NextHop;
import dev.switchback.forwarding.Port;
import dev.switchback.forwarding.Router;
import dev.switchback.forwarding.RouterConfig;
import dev.switchback.forwarding.Target;
import dev.switchback.forwarding.group.Split;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/**
 * A router with one port in and four next hops out. Next hop {@code n} is on port {@code n} and signal {@code n}. The
 * tables follow from the static methods here, so that a peer can be given the same ones.
 */
public final class BenchRouter implements AutoCloseable {
    /** The number of next hops. */
    public static final int HOPS = 4;

    /** The port that frames arrive on. */
    public static final int IN_PORT = HOPS;

    /** The most labels that a benchmark installs. */
    public static final int MAX_LABELS = 1_000_000;

    /** The groups that a table's prefixes share, as they would share the network's exits. */
    public static final int SHARED_GROUPS = 64;

    /** The weights of a group's legs. */
    public static final List<Integer> PERCENTS = List.of(40, 30, 20, 10);

    /** Room for a full frame and its labels. */
    public static final int MTU = 1600;

    private static final int FIRST_LABEL = 16;
    static final Split SPLIT =
            Split.of(PERCENTS.stream().mapToDouble(Integer::doubleValue).toArray());

    private final Router router;
    private final List<NextHop> hops = new ArrayList<>();

    /** Makes the router, with empty tables. */
    public BenchRouter(RouterConfig config) {
        router = new Router(config);
        for (int port = 0; port <= IN_PORT; port++) {
            router.setPort(port, Port.of(portMac(port), MTU));
        }
        for (int hop = 0; hop < HOPS; hop++) {
            hops.add(router.addNextHop(hop, neighbourMac(hop), hop));
        }
    }

    /** The default configuration, with room for so many labels and prefixes. */
    public static RouterConfig.Builder sizedFor(int labels, int prefixes) {
        return RouterConfig.builder().labels(inLabel(labels) + 1).prefixes(prefixes + 1);
    }

    public static long portMac(int port) {
        return 0x0200_0000_0010L + port;
    }

    public static long neighbourMac(int port) {
        return 0x0200_0000_0020L + port;
    }

    public static int inLabel(int entry) {
        return FIRST_LABEL + entry;
    }

    public static int outLabel(int entry) {
        return FIRST_LABEL + (int) ((entry + 1) * 7919L % MAX_LABELS);
    }

    public static int hopOf(int entry) {
        return entry % HOPS;
    }

    public static int legLabel(int group, int leg) {
        return outLabel(group * HOPS + leg);
    }

    public Router router() {
        return router;
    }

    public NextHop hop(int index) {
        return hops.get(index);
    }

    /** The leg that swaps an entry's label. */
    public Leg swap(int entry) {
        return Leg.swap(outLabel(entry)).via(hop(hopOf(entry)));
    }

    /** Groups of one weighted leg for each next hop, each leg made from its label, and dealt to entries in turn. */
    public IntFunction<Target> groups(int count, IntFunction<Leg> legOfLabel) {
        List<Group> groups = IntStream.range(0, count)
                .mapToObj(group -> new Group(group, legs(group, legOfLabel), SPLIT))
                .toList();
        return entry -> groups.get(entry % count);
    }

    List<Leg> legs(int group, IntFunction<Leg> legOfLabel) {
        return IntStream.range(0, HOPS)
                .mapToObj(leg -> legOfLabel.apply(legLabel(group, leg)).via(hop(leg)))
                .toList();
    }

    /** The groups that prefixes share. Each leg pushes one label. */
    public IntFunction<Target> sharedGroups() {
        return groups(SHARED_GROUPS, label -> Leg.keep().push(label));
    }

    /** Installs the labels of the first entries. */
    public void setLabels(int count, IntFunction<Target> targets) {
        for (int entry = 0; entry < count; entry++) {
            router.tables().setLabel(inLabel(entry), targets.apply(entry));
        }
    }

    /** Installs a table, and returns its routes' ids. */
    public int[] setRoutes(PrefixTable table, IntFunction<Target> targets) {
        return IntStream.range(0, table.size())
                .map(entry ->
                        router.tables().setRoute(table.prefixes().get(entry).prefix(), targets.apply(entry)))
                .toArray();
    }

    @Override
    public void close() {
        router.close();
    }
}
