package dev.switchback.planner.failure;

import dev.switchback.control.internal.csv.Limits;
import dev.switchback.control.internal.text.Spelling;
import dev.switchback.control.plan.InputException;
import dev.switchback.control.plan.Link;
import dev.switchback.control.plan.Network;
import dev.switchback.control.plan.Risk;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * One thing that can fail: a link, a member of a bundle, a node, a site or a risk group. Immutable.
 *
 * @param name a name that {@link #parse} accepts
 * @param links the indexes of the links that go down with it, or of the bundle that a member is in
 * @param nodes the indexes of the nodes that go down with it
 * @param arc for a link, its direction from the first end named to the second; otherwise -1
 * @param member for a member of a bundle, its number from 1; otherwise 0
 * @param spareMembers for a member, how many its bundle can lose and stay up; otherwise 0
 */
public record Target(String name, List<Integer> links, List<Integer> nodes, int arc, int member, int spareMembers) {
    private static final Pattern TYPED = Pattern.compile("(?is)(link|node|risk|site)\\s*=(.*)");
    private static final Pattern MEMBER = Pattern.compile("(?i)/\\h*member(?:\\h*=\\h*(\\d{1,4}))?\\h*$");

    /** Copies the lists. */
    public Target {
        links = List.copyOf(links);
        nodes = List.copyOf(nodes);
    }

    /** Makes a target that is no member of a bundle. */
    public Target(String name, List<Integer> links, List<Integer> nodes, int arc) {
        this(name, links, nodes, arc, 0, 0);
    }

    /**
     * Finds a target by its name.
     *
     * @param network the network to look in
     * @param text {@code A:B}, {@code link=ID}, {@code node=X}, {@code site=S} or {@code risk=R}. After a
     *     bundle, {@code /member} is its first member, and {@code /member=2} its second
     * @throws InputException if the network has no such thing, or more than one
     */
    public static Target parse(Network network, String text) {
        Matcher member = MEMBER.matcher(text);
        try {
            return whole(network, text);
        } catch (InputException unknown) {
            if (!member.find()) {
                throw unknown;
            }
        }
        Target bundle = whole(network, text.substring(0, member.start()));
        int members = bundle.arc() < 0
                ? 0
                : network.links().get(Network.linkOf(bundle.arc())).members();
        int number = member.group(1) == null ? 1 : Integer.parseInt(member.group(1));
        if (members == 0) {
            throw new InputException(
                    Spelling.quote(bundle.name()) + " is not a bundle",
                    "Leave out /member, or give the link its members");
        }
        if (number < 1 || number > members) {
            throw new InputException(
                    Spelling.quote(bundle.name()) + " has no member " + number, "Give one from 1 to " + members);
        }
        return member(network, bundle.arc(), number);
    }

    private static Target whole(Network network, String text) {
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
            case "site" -> site(network, name);
            case "risk" -> risk(network, network.findRisk(name));
            default -> link(network, network.findArc("link=" + name));
        };
    }

    static Target link(Network network, int arc) {
        int link = Network.linkOf(arc);
        return new Target(network.linkName(link), List.of(link), List.of(), arc);
    }

    static Target member(Network network, int arc, int number) {
        Target whole = link(network, arc);
        Link link = network.links().get(Network.linkOf(arc));
        return new Target(
                whole.name() + "/member" + (number == 1 ? "" : "=" + number),
                whole.links(),
                List.of(),
                arc,
                number,
                link.members() - link.minLinks());
    }

    /** The names of the sites, each under its first spelling. */
    static List<String> sites(Network network) {
        Set<String> seen = new HashSet<>();
        return network.nodes().stream()
                .flatMap(node -> Stream.ofNullable(node.site()))
                .filter(site -> seen.add(Spelling.fold(site)))
                .toList();
    }

    static Target site(Network network, String name) {
        List<Integer> nodes = IntStream.range(0, network.nodes().size())
                .filter(node -> name.equalsIgnoreCase(network.nodes().get(node).site()))
                .boxed()
                .toList();
        if (nodes.isEmpty()) {
            throw new InputException(
                    "the network has no site " + Spelling.quote(name),
                    Spelling.nearest(name, sites(network))
                            .map(near -> "The nearest is " + Spelling.quote(near))
                            .orElse("Give the routers their sites with --nodes"));
        }
        List<Integer> links = nodes.stream()
                .flatMap(node -> node(network, node).links().stream())
                .distinct()
                .toList();
        return new Target("site=" + network.nodes().get(nodes.get(0)).site(), links, nodes, -1);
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
