package dev.switchback.testbed.internal.meter;

import dev.switchback.control.internal.plan.Members;
import dev.switchback.control.internal.text.Spelling;
import dev.switchback.control.plan.InputException;
import dev.switchback.control.plan.Network;
import dev.switchback.control.plan.Scenario;
import dev.switchback.testbed.fault.Fault;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;

/**
 * Which directions of links are cut, dark or lossy now, and which routers are dead. Faults overlap: a link that two risk
 * groups share stays cut until both are repaired, or the link itself is, and a dead router's links stay cut until the
 * router is repaired. For one thread.
 */
public final class FaultState {
    private final Network network;
    private final Members members;
    private final Map<String, Active> active = new LinkedHashMap<>();
    private final BitSet dead = new BitSet();
    private final BitSet dark = new BitSet();
    private final double[] loss;

    /** One direction of a span, as {@link Members} numbers them, that a fault is hitting. */
    public record Hit(Fault fault, int arc) {}

    private record Active(Fault fault, BitSet arcs) {}

    public FaultState(Network network) {
        this.network = network;
        members = new Members(network);
        loss = new double[members.spanArcCount()];
    }

    /** Puts faults in the order of time, after the repairs of the same instant, and refuses a repair of what is not broken. */
    public static List<Fault> inOrder(Network network, List<Fault> faults) {
        List<Fault> sorted = faults.stream()
                .sorted(Comparator.comparingLong(Fault::timeNs).thenComparing(fault -> !fault.repair()))
                .toList();
        sorted.forEach(new FaultState(network)::apply);
        return sorted;
    }

    /** Throws {@link InputException} for a repair of what is not broken. A fault replaces an earlier one of its name. */
    public void apply(Fault fault) {
        BitSet arcs = new BitSet();
        int member = fault.target().member();
        fault.arcs()
                .flatMap(arc -> member == 0 ? members.spanArcs(arc) : IntStream.of(members.spanArc(arc, member - 1)))
                .forEach(arcs::set);
        if (!fault.repair()) {
            String direction = fault.oneway() ? "/" + fault.target().arc() : "";
            active.put(fault.target().name() + direction, new Active(fault, arcs));
        } else if (!repair(fault, arcs)) {
            throw new InputException(
                    "the repair " + Spelling.quote(fault.text()) + " finds nothing broken",
                    "Put a fault of that target before it; the links of a dead router come back with the router");
        }
        update();
    }

    /** The share of an arc's frames that are lost: 0 if it is whole, 1 if it is cut or too few of its members are left. */
    public double loss(int arc) {
        int link = Network.linkOf(arc);
        if (members.count(link) == 1) {
            return loss[arc];
        }
        boolean isOut = members.count(link) - cutMembers(link).size()
                < network.links().get(link).minLinks();
        return isOut && members.spanArcs(arc).anyMatch(member -> loss[member] == 1)
                ? 1
                : members.spanArcs(arc)
                        .mapToDouble(member -> loss[member])
                        .filter(share -> share < 1)
                        .max()
                        .orElse(0);
    }

    /** Those of a link's members that are cut in either direction. */
    public List<Scenario.Member> cutMembers(int link) {
        return IntStream.range(0, network.links().get(link).members())
                .filter(place ->
                        loss[members.spanArc(2 * link, place)] == 1 || loss[members.spanArc(2 * link + 1, place)] == 1)
                .mapToObj(place -> new Scenario.Member(link, place + 1))
                .toList();
    }

    /** Whether the port that an arc reaches sees no light. */
    public boolean isDark(int arc) {
        return loss(arc) == 1 && members.spanArcs(arc).allMatch(member -> loss[member] < 1 || dark.get(member));
    }

    public boolean isDead(int node) {
        return dead.get(node);
    }

    /** Whether any link loses some of its frames but not all. */
    public boolean isLossy() {
        return Arrays.stream(loss).anyMatch(share -> share > 0 && share < 1);
    }

    /** The links that are out of service, as a new set: BFD gives a link up when either direction is cut. */
    public BitSet cutLinks() {
        BitSet links = new BitSet();
        IntStream.range(0, network.arcCount())
                .filter(arc -> loss(arc) == 1)
                .forEach(arc -> links.set(Network.linkOf(arc)));
        return links;
    }

    /** What is in force, as a new set in the order of the faults. */
    public Set<Hit> hits() {
        Set<Hit> hits = new LinkedHashSet<>();
        active.values().forEach(each -> each.arcs().stream().forEach(arc -> hits.add(new Hit(each.fault(), arc))));
        return hits;
    }

    private boolean repair(Fault repair, BitSet arcs) {
        if (repair.target().arc() < 0 && active.remove(repair.target().name()) != null) {
            return true;
        }
        boolean mended = false;
        for (Active each : active.values()) {
            if (repair.target().nodes().isEmpty()
                    && each.fault().target().nodes().isEmpty()) {
                mended |= each.arcs().intersects(arcs);
                each.arcs().andNot(arcs);
            }
        }
        return mended;
    }

    private void update() {
        Arrays.fill(loss, 0);
        dead.clear();
        dark.clear();
        for (Active each : active.values()) {
            each.fault().target().nodes().forEach(dead::set);
            each.arcs().stream()
                    .forEach(arc ->
                            loss[arc] = 1 - (1 - loss[arc]) * (1 - each.fault().loss()));
            if (each.fault().los()) {
                dark.or(each.arcs());
            }
        }
    }
}
