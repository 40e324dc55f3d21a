package dev.switchback.planner.failure;

import dev.switchback.control.internal.csv.Limits;
import dev.switchback.control.internal.text.Spelling;
import dev.switchback.control.plan.InputException;
import dev.switchback.control.plan.Network;
import dev.switchback.control.plan.Risk;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/**
 * One thing that can fail: a link, a node or a risk group. Immutable.
 *
 * @param name a name that {@link #parse} accepts
 * @param links the indexes of the links that go down with it
 * @param nodes the index of the node if the target is one, and otherwise empty
 * @param arc for a link, its direction from the first end named to the second; otherwise -1
 */
public record Target(String name, List<Integer> links, List<Integer> nodes, int arc) {
    private static final Pattern TYPED = Pattern.compile("(?is)(link|node|risk)\\s*=(.*)");

    /** Copies the lists. */
    public Target {
        links = List.copyOf(links);
        nodes = List.copyOf(nodes);
    }

    /**
     * Finds a target by its name.
     *
     * @param network the network to look in
     * @param text {@code A:B}, {@code link=ID}, {@code node=X} or {@code risk=R}
     * @throws InputException if the network has no such thing, or more than one
     */
    public static Target parse(Network network, String text) {
        Matcher typed = TYPED.matcher(text.strip());
        if (!typed.matches()) {
            if (text.indexOf(':') < 0 || text.length() > 2 * Limits.NAME_LENGTH + 1) {
                throw new InputException(
                        Spelling.quote(text) + " is not something that can fail",
                        "Write A:B, link=ID, node=X or risk=R");
            }
            return link(network, network.findArc(text.strip()));
        }
        String name = typed.group(2).strip();
        return switch (Spelling.fold(typed.group(1))) {
            case "node" -> node(network, network.findNode(name));
            case "risk" -> risk(network, network.findRisk(name));
            default -> link(network, network.findArc("link=" + name));
        };
    }

    static Target link(Network network, int arc) {
        int link = Network.linkOf(arc);
        return new Target(network.linkName(link), List.of(link), List.of(), arc);
    }

    static Target node(Network network, int node) {
        List<Integer> links = IntStream.range(0, network.degree(node))
                .mapToObj(i -> Network.linkOf(network.arcOut(node, i)))
                .toList();
        return new Target("node=" + network.nodeName(node), links, List.of(node), -1);
    }

    static Target risk(Network network, int index) {
        Risk risk = network.risks().get(index);
        List<Integer> links = risk.members().stream()
                .filter(member -> member.conditionalProbability() > 0)
                .map(Risk.Member::link)
                .toList();
        return new Target("risk=" + risk.name(), links, List.of(), -1);
    }
}
