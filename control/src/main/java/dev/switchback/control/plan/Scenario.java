package dev.switchback.control.plan;

import java.util.BitSet;
import java.util.List;

/**
 * A state of the network.
 *
 * @param weight its share of the objective; the weights of a list of scenarios add up to 1
 * @param links every link that is down, those of dead nodes included, in rising order
 * @param nodes the dead nodes, in rising order; their own demands are left out
 */
public record Scenario(String name, double weight, List<Integer> links, List<Integer> nodes) {
    public Scenario {
        links = links.stream().distinct().sorted().toList();
        nodes = nodes.stream().distinct().sorted().toList();
    }

    /** Whether nothing is down. */
    public boolean intact() {
        return links.isEmpty() && nodes.isEmpty();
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
