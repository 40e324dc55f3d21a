package dev.switchback.control.plan.internal;

import dev.switchback.control.internal.json.JsonOut;
import dev.switchback.control.internal.plan.BfdText;
import dev.switchback.control.plan.Link;
import dev.switchback.control.plan.Network;
import dev.switchback.control.plan.Node;
import dev.switchback.control.plan.Plan;
import dev.switchback.control.plan.Risk;
import dev.switchback.control.plan.Scenario;
import java.io.IOException;
import java.io.OutputStream;

/** Writes a plan file's outermost object, each section before those that refer to it. */
public final class PlanWriter {
    /** The newest version of the format. A plan that needs nothing of it is written as version 1. */
    public static final int VERSION = 2;

    static final String FORMAT = "switchback-plan";

    private final JsonOut out;
    private final Plan plan;
    private final Network network;

    private PlanWriter(JsonOut out, Plan plan) {
        this.out = out;
        this.plan = plan;
        network = plan.network();
    }

    /** Writes a plan that has been checked. */
    public static void write(Plan plan, OutputStream stream) throws IOException {
        new PlanWriter(new JsonOut(stream), plan).plan();
    }

    private void plan() throws IOException {
        int version = needsVersion2() || !plan.services().isEmpty()
                ? 2
                : plan.routers().stream()
                        .mapToInt(RouterWriter::versionFor)
                        .max()
                        .orElse(1);
        out.openBlock().text("format", FORMAT).number("version", version);
        origin(plan.origin());
        out.rows("nodes", network.nodes(), this::node);
        out.rows("links", network.links(), this::link);
        out.rowsIfAny("risks", network.risks(), this::risk);
        out.rows(
                "demands",
                plan.demands(),
                demand -> out.open()
                        .text("source", network.nodeName(demand.source()))
                        .text("target", network.nodeName(demand.target()))
                        .number("rate", demand.rateBps())
                        .number("class", demand.trafficClass(), 0)
                        .close());
        out.rows("scenarios", plan.scenarios(), this::scenario);
        out.rowsIfAny("unprotected", plan.unprotected(), entry -> {
            out.open().number("scenario", entry.scenario()).text("reason", entry.reason());
            out.list("demands", entry.demands(), out::number);
            out.close();
        });
        out.rowsIfAny(
                "rejected",
                plan.rejected(),
                entry -> out.open()
                        .number("demand", entry.demand())
                        .text("reason", entry.reason())
                        .close());
        out.rowsIfAny("services", plan.services(), service -> {
            out.open().text("node", network.nodeName(service.node()));
            out.list("prefixes", service.prefixes(), out::text);
            out.close();
        });
        out.rows("routers", RouterWriter.positions(plan.routers()), node -> {
            out.openBlock().text("node", network.nodeName(node));
            new RouterWriter(out, plan.routers().get(node), this::linkId).writeMembers();
            out.close();
        });
        out.close();
        out.finish();
    }

    private boolean needsVersion2() {
        return network.nodes().stream()
                        .anyMatch(node -> node.site() != null || node.noTransit() || node.deviceJson() != null)
                || network.links().stream()
                        .anyMatch(link -> link.members() > 0 || link.bfd() != null || link.lan() != null);
    }

    private void origin(Plan.Origin origin) throws IOException {
        out.key("origin").openBlock().text("scheme", origin.scheme());
        if (!origin.options().isEmpty()) {
            out.key("options").plain(origin.options());
        }
        if (!origin.figures().isEmpty()) {
            out.key("figures").plain(origin.figures());
        }
        out.rowsIfAny("assumptions", origin.assumptions(), out::text);
        out.close();
    }

    private void node(Node node) throws IOException {
        out.open().text("name", node.name()).listIfAny("aliases", node.aliases(), out::text);
        if (node.location() != null) {
            out.number("latitude", node.location().latitude())
                    .number("longitude", node.location().longitude());
        }
        out.text("site", node.site());
        if (node.noTransit()) {
            out.key("transit").plain(false);
        }
        if (node.deviceJson() != null) {
            out.key("device").plain(EmbeddedDevice.plain(node.deviceJson()));
        }
        out.close();
    }

    private void link(Link link) throws IOException {
        Link.Direction forward = link.forward();
        Link.Direction reverse = link.reverse();
        out.open()
                .text("id", link.id())
                .text("source", network.nodeName(link.source()))
                .text("target", network.nodeName(link.target()))
                .number("capacity", forward.capacityBps())
                .number("delay", forward.delayMs())
                .number("weight", forward.weight(), 1);
        if (!reverse.equals(forward)) {
            out.key("reverse")
                    .open()
                    .number("capacity", reverse.capacityBps(), forward.capacityBps())
                    .number("delay", reverse.delayMs(), forward.delayMs())
                    .number("weight", reverse.weight(), forward.weight())
                    .close();
        }
        out.number("members", link.members(), 0).number("min_links", Math.max(1, link.minLinks()), 1);
        out.text("bfd", link.bfd() == null ? null : BfdText.show(link.bfd())).text("lan", link.lan());
        out.close();
    }

    private void risk(Risk risk) throws IOException {
        out.open().text("name", risk.name());
        if (risk.probability() != null) {
            out.number("probability", risk.probability());
        }
        out.list("links", risk.members(), member -> {
            if (member.conditionalProbability() == 1) {
                out.text(linkId(member.link()));
            } else {
                out.open()
                        .text("link", linkId(member.link()))
                        .number("probability", member.conditionalProbability())
                        .close();
            }
        });
        out.close();
    }

    private void scenario(Scenario scenario) throws IOException {
        out.open().text("name", scenario.name()).number("weight", scenario.weight());
        out.listIfAny("links", scenario.links(), link -> out.text(linkId(link)));
        out.listIfAny("nodes", scenario.nodes(), node -> out.text(network.nodeName(node)));
        out.listIfAny(
                "members",
                scenario.members(),
                member -> out.open()
                        .text("link", linkId(member.link()))
                        .number("number", member.number(), 1)
                        .close());
        out.close();
    }

    private String linkId(int link) {
        return network.links().get(link).id();
    }
}
