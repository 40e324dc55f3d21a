package dev.switchback.control.plan.internal;

import dev.switchback.control.internal.json.JsonOut;
import dev.switchback.control.internal.plan.Legs;
import dev.switchback.control.plan.Action;
import dev.switchback.control.plan.Group;
import dev.switchback.control.plan.Leg;
import dev.switchback.control.plan.NextHop;
import dev.switchback.control.plan.Port;
import dev.switchback.control.plan.RouterTables;
import dev.switchback.control.plan.Signal;
import java.io.IOException;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** Writes one router's object in a plan file. Next hops are named after their ports, and groups are numbered. */
public final class RouterWriter {
    static final int DEFAULT_MTU = 1500;

    private final JsonOut out;
    private final RouterTables tables;
    private final IntFunction<String> linkIds;
    private final List<String> hopNames = new ArrayList<>();

    RouterWriter(JsonOut out, RouterTables tables, IntFunction<String> linkIds) {
        this.out = out;
        this.tables = tables;
        this.linkIds = linkIds;
        Set<String> taken = new HashSet<>();
        int[] onPort = new int[tables.ports().size()];
        for (NextHop hop : tables.nextHops()) {
            String name;
            do {
                name = portName(hop.port()) + (++onPort[hop.port()] == 1 ? "" : "#" + onPort[hop.port()]);
            } while (!taken.add(name));
            hopNames.add(name);
        }
    }

    /** The oldest format version of plans and stores that can hold these tables. */
    public static int versionFor(RouterTables tables) {
        boolean inEntries =
                Legs.actions(tables).anyMatch(action -> action instanceof Leg leg && leg.nextHop() == Leg.VIA_GROUP);
        boolean inGroups = tables.groups().stream()
                .anyMatch(group -> Legs.nests(group) || group.minLiveLegs() != 0 || group.kept() != null);
        boolean inHops = tables.nextHops().stream().anyMatch(hop -> hop.vlanTypes() != null);
        boolean inPorts = tables.ports().stream().anyMatch(port -> port.minLinks() != 0);
        return inHops || inPorts || inEntries || inGroups ? 2 : 1;
    }

    /** Writes tables without their network, naming links by their positions. */
    public static void writeAlone(RouterTables tables, OutputStream stream) throws IOException {
        JsonOut out = new JsonOut(stream).openBlock();
        new RouterWriter(out, tables, Integer::toString).writeMembers();
        out.close();
        out.finish();
    }

    void writeMembers() throws IOException {
        out.text("address", tables.address());
        if (tables.noticeHops() == RouterTables.UNLIMITED_HOPS) {
            out.text("notice_hops", "unlimited");
        } else {
            out.number("notice_hops", tables.noticeHops(), 0);
        }
        // Empty lists are written too: a reader streams what follows only once it has seen them.
        out.rows("ports", tables.ports(), this::port);
        out.rows("signals", tables.signals(), this::signal);
        out.rows("next_hops", positions(tables.nextHops()), this::nextHop);
        out.rows("groups", positions(tables.groups()), this::group);
        out.rows("ilm", tables.ilm(), entry -> {
            out.open().number("label", entry.label());
            action(entry.action());
        });
        out.rows("fec", tables.fec(), entry -> {
            out.open().text("prefix", entry.prefix()).number("class", entry.trafficClass(), RouterTables.ANY_CLASS);
            action(entry.action());
        });
    }

    private void port(Port port) throws IOException {
        out.open().text("name", port.name()).text("mac", port.mac()).number("mtu", port.mtu(), DEFAULT_MTU);
        out.listIfAny("addresses", port.addresses(), out::text);
        out.text("link", port.link() == RouterTables.NONE ? null : linkIds.apply(port.link()))
                .number("min_links", port.minLinks(), 0)
                .close();
    }

    private void signal(Signal signal) throws IOException {
        out.open().text("name", signal.name());
        if (signal.source() instanceof Signal.Carrier carrier) {
            out.text("carrier", portName(carrier.port()));
        } else if (signal.source() instanceof Signal.Notice notice) {
            out.text("notice", linkIds.apply(notice.link()));
        } else if (signal.source() instanceof Signal.LinkBfd bfd) {
            out.key("bfd")
                    .open()
                    .text("via", hopNames.get(bfd.nextHop()))
                    .text("peer", bfd.peer())
                    .close();
        } else if (signal.source() instanceof Signal.PathBfd bfd) {
            out.key("path_bfd").open().listIfAny("push", bfd.labels(), out::number);
            out.text("via", hopNames.get(bfd.nextHop()))
                    .text("peer", bfd.peer())
                    .number("discriminator", bfd.discriminator())
                    .number("peer_discriminator", bfd.peerDiscriminator())
                    .close();
        }
        out.time("hold_off", signal.holdOffNs())
                .time("wait_to_restore", signal.waitToRestoreNs())
                .close();
    }

    private void nextHop(int position) throws IOException {
        NextHop hop = tables.nextHops().get(position);
        out.open()
                .text("name", hopNames.get(position))
                .text("port", portName(hop.port()))
                .text("address", hop.address())
                .text("mac", hop.mac())
                .listIfAny("vlans", hop.vlans(), out::number);
        out.listIfAny("vlan_types", hop.vlanTypes() == null ? List.of() : hop.typesOfTags(), out::number);
        out.text("signal", hop.signal() == RouterTables.NONE ? null : signalName(hop.signal()));
        out.listIfAny(
                "bypasses",
                hop.bypasses(),
                bypass -> out.open()
                        .number("class", bypass.trafficClass(), RouterTables.ANY_CLASS)
                        .text("group", groupName(bypass.group()))
                        .close());
        out.close();
    }

    private void group(int position) throws IOException {
        Group group = tables.groups().get(position);
        out.open()
                .text("name", groupName(position))
                .flag("exact", group.exact())
                .number("buckets", group.buckets(), Group.DEFAULT_BUCKETS)
                .text("policy", group.policy())
                .number("min_live_legs", group.minLiveLegs(), 0);
        Group.KeptFlows kept = group.kept();
        if (kept != null) {
            out.key("kept").open().number("salt", kept.salt()).listIfAny("first_legs", kept.firstLegs(), out::number);
            out.close();
        }
        out.rows("legs", group.members(), member -> {
            out.open();
            leg(member.leg());
            out.number("weight", member.weight(), 1)
                    .number("tier", member.tier(), 0)
                    .close();
        });
        out.rowsIfAny("cases", group.cases(), failure -> {
            out.open().list("down", failure.down(), signal -> out.text(signalName(signal)));
            out.key("weights").open();
            for (Group.Share share : failure.shares()) {
                out.number(Integer.toString(share.member()), share.weight());
            }
            out.close();
            out.close();
        });
        out.close();
    }

    /** Writes the rest of an ILM or FEC entry. */
    private void action(Action action) throws IOException {
        if (action instanceof Leg leg) {
            leg(leg);
        } else if (action instanceof Action.UseGroup use) {
            out.text("group", groupName(use.group()));
        }
        out.close();
    }

    private void leg(Leg leg) throws IOException {
        out.flag("pop", leg.pop()).listIfAny("push", leg.push(), out::number);
        out.text("via", leg.nextHop() < 0 ? null : hopNames.get(leg.nextHop()));
        out.text("via_group", leg.nextHop() == Leg.VIA_GROUP ? groupName(leg.nextGroup()) : null);
        out.listIfAny("signals", leg.signals(), signal -> out.text(signalName(signal)));
        out.number("rate_limit", leg.rateLimitBps(), 0).flag("entropy", leg.entropy());
    }

    private String portName(int port) {
        return tables.ports().get(port).name();
    }

    private String signalName(int signal) {
        return tables.signals().get(signal).name();
    }

    private static String groupName(int group) {
        return "g" + group;
    }

    static List<Integer> positions(List<?> list) {
        return IntStream.range(0, list.size()).boxed().toList();
    }
}
