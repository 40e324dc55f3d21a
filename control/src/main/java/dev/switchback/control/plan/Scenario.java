package dev.switchback.control.plan;

import java.util.BitSet;
import java.util.Comparator;
import java.util.List;

/**
 * A state of the network.
 *
 * @param weight its share of the objective; the weights of a list of scenarios add up to 1
 * @param links every link that is down, those of dead nodes included, in rising order
 * @param nodes the dead nodes, in rising order; their own demands are left out
 * @param members the dead members of bundles, in rising order. A bundle that they leave with too few is in {@code links} too
 */
public record Scenario(String name, double weight, List<Integer> links, List<Integer> nodes, List<Member> members) {
    public Scenario {
        links = links.stream().distinct().sorted().toList();
        nodes = nodes.stream().distinct().sorted().toList();
        members = members.isEmpty()
                ? List.of()
                : members.stream()
                        .distinct()
                        .sorted(Comparator.comparingInt(Member::link).thenComparingInt(Member::number))
                        .toList();
    }

    /** A state in which no bundle has lost only some of its members. */
    public Scenario(String name, double weight, List<Integer> links, List<Integer> nodes) {
        this(name, weight, links, nodes, List.of());
    }

    /** One member of a bundle, numbered from 1 in the order of its ports. */
    public record Member(int link, int number) {}

    /** This state under another name and weight. */
    public Scenario named(String other, double share) {
        return new Scenario(other, share, links, nodes, members);
    }

    /** Whether nothing is down. */
    public boolean intact() {
        return links.isEmpty() && nodes.isEmpty() && members.isEmpty();
    }

    /** The links that are down, as a new set. */
    public BitSet deadLinks() {
        BitSet dead = new BitSet();
        links.forEach(dead::set);
        return dead;
    }

    /** Whether both ends of a demand are alive. */
    public boolean includes(Demand demand) {
        return nodes.isEmpty() || !(nodes.contains(demand.source()) || nodes.contains(demand.target()));
    }
}
