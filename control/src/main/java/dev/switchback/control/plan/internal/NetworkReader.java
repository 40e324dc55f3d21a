package dev.switchback.control.plan.internal;

import dev.switchback.control.internal.json.JsonValue;
import dev.switchback.control.internal.plan.BfdText;
import dev.switchback.control.plan.Link;
import dev.switchback.control.plan.Network;
import dev.switchback.control.plan.Node;
import dev.switchback.control.plan.Risk;
import java.util.List;

/** Reads the nodes, links and risk groups of a plan file. */
final class NetworkReader {
    private static final List<String> NODE =
            List.of("name", "aliases", "latitude", "longitude", "site", "transit", "device");
    private static final List<String> DIRECTION = List.of("capacity", "delay", "weight");
    private static final List<String> LINK = List.of(
            "id", "source", "target", "capacity", "delay", "weight", "reverse", "members", "min_links", "bfd", "lan");
    private static final List<String> RISK = List.of("name", "probability", "links");
    private static final List<String> RISK_MEMBER = List.of("link", "probability");

    final NameIndex nodeNames = new NameIndex("node");
    final NameIndex linkIds = new NameIndex("link");
    private final NameIndex riskNames = new NameIndex("risk group");
    private List<Node> nodes = List.of();
    private List<Link> links = List.of();
    private List<Risk> risks = List.of();

    void declare(JsonSections sections, EntryLines lines) {
        sections.required("nodes", value -> nodes = value.list(lines.noting("nodes", this::node)))
                .required("links", value -> links = value.list(lines.noting("links", this::link)), "nodes")
                .optional("risks", value -> risks = value.list(lines.noting("risks", this::risk)), "links");
    }

    Network network() {
        return new Network(nodes, links, risks);
    }

    private Node node(JsonValue node) {
        node.only(NODE);
        boolean placed = node.find("latitude") != null || node.find("longitude") != null;
        return new Node(
                nodeNames.define(node.get("name")),
                node.list("aliases", JsonValue::name),
                placed
                        ? new Node.Location(
                                node.get("latitude").number(),
                                node.get("longitude").number())
                        : null,
                node.find("site", JsonValue::name),
                !node.get("transit", JsonValue::flag, true),
                node.find("device", EmbeddedDevice::checked));
    }

    private Link link(JsonValue link) {
        int source = nodeNames.find(link.only(LINK).get("source"));
        int target = nodeNames.find(link.get("target"));
        if (source == target) {
            throw link.fault("a link ends where it starts", "Give it two different ends");
        }
        Link.Direction forward = direction(link, new Link.Direction(10e9, 1, 1));
        String id = linkIds.define(link.get("id"));
        int members = link.get("members", JsonValue::integer, 1);
        int minLinks = link.get("min_links", JsonValue::integer, 1);
        boolean plain = members == 1 && minLinks == 1;
        return link.located(() -> new Link(
                id,
                source,
                target,
                forward,
                link.get("reverse", reverse -> direction(reverse.only(DIRECTION), forward), forward),
                plain ? 0 : members,
                plain ? 0 : minLinks,
                link.find("bfd", timers -> timers.parse(BfdText::parse)),
                link.find("lan", JsonValue::name)));
    }

    private static Link.Direction direction(JsonValue value, Link.Direction absent) {
        return new Link.Direction(
                value.get("capacity", JsonValue::rateBps, absent.capacityBps()),
                value.get("delay", JsonValue::timeMs, absent.delayMs()),
                value.get("weight", JsonValue::number, absent.weight()));
    }

    private Risk risk(JsonValue risk) {
        return new Risk(
                riskNames.define(risk.only(RISK).get("name")),
                risk.find("probability", JsonValue::number),
                risk.list("links", this::riskMember));
    }

    private Risk.Member riskMember(JsonValue member) {
        if (!member.isObject()) {
            return new Risk.Member(linkIds.find(member), 1);
        }
        return new Risk.Member(
                linkIds.find(member.only(RISK_MEMBER).get("link")), member.get("probability", JsonValue::number, 1.0));
    }
}
