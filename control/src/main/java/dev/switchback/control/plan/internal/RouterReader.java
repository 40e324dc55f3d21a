package dev.switchback.control.plan.internal;

import dev.switchback.control.internal.json.JsonValue;
import dev.switchback.control.internal.plan.Legs;
import dev.switchback.control.internal.text.Spelling;
import dev.switchback.control.plan.Action;
import dev.switchback.control.plan.FecEntry;
import dev.switchback.control.plan.Group;
import dev.switchback.control.plan.IlmEntry;
import dev.switchback.control.plan.Leg;
import dev.switchback.control.plan.NextHop;
import dev.switchback.control.plan.Port;
import dev.switchback.control.plan.RouterTables;
import dev.switchback.control.plan.Signal;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.ToIntFunction;
import java.util.stream.Stream;

/** Reads one router's object in a plan file. */
public final class RouterReader {
    private static final List<String> HOP =
            List.of("name", "port", "address", "mac", "vlans", "vlan_types", "signal", "bypasses");
    private static final List<String> PORT = List.of("name", "mac", "mtu", "addresses", "link", "min_links");
    private static final List<String> BYPASS = List.of("class", "group");
    private static final List<String> SOURCES = List.of("carrier", "bfd", "path_bfd", "notice");
    private static final List<String> SIGNAL = join(SOURCES, "name", "hold_off", "wait_to_restore");
    private static final List<String> LINK_BFD = List.of("via", "peer");
    private static final List<String> PATH_BFD = join(LINK_BFD, "push", "discriminator", "peer_discriminator");
    private static final List<String> GROUP =
            List.of("name", "exact", "buckets", "policy", "min_live_legs", "kept", "legs", "cases");
    private static final List<String> KEPT = List.of("salt", "first_legs");
    private static final List<String> CASE = List.of("down", "weights");
    private static final List<String> LEG =
            List.of("pop", "push", "via", "via_group", "signals", "rate_limit", "entropy");
    private static final List<String> MEMBER = join(LEG, "weight", "tier");
    private static final List<String> ILM = join(LEG, "label", "group");
    private static final List<String> FEC = join(LEG, "prefix", "class", "group");

    final EntryLines lines;
    private final Function<JsonValue, Integer> links;
    private final NameIndex portNames = new NameIndex("port");
    private final NameIndex signalNames = new NameIndex("signal");
    private final NameIndex hopNames = new NameIndex("next hop");
    private final NameIndex groupNames = new NameIndex("group");
    private final List<Port> ports = new ArrayList<>();
    // Signals, next hops and groups refer to each other in a ring, so the first two wait until every name is known.
    private final List<JsonValue> signals = new ArrayList<>();
    private final List<JsonValue> hops = new ArrayList<>();
    private final List<Group> groups = new ArrayList<>();
    private final List<IlmEntry> ilm = new ArrayList<>();
    private final List<FecEntry> fec = new ArrayList<>();
    /** The names that the legs of groups give as 'via_group', which may stand before the groups that bear them. */
    private final List<JsonValue> nestedNames = new ArrayList<>();

    private String address = "";
    private int noticeHops;

    RouterReader(JsonValue router, Function<JsonValue, Integer> links) {
        this.lines = new EntryLines(router);
        this.links = links;
    }

    /** Reads and checks what {@link RouterWriter#writeAlone} wrote. */
    public static RouterTables readAlone(JsonValue router) {
        RouterReader reader = new RouterReader(router, link -> link.parse(Integer::valueOf));
        RouterTables tables = reader.read(router, new JsonSections());
        new RouterCheck(tables, new ListChecker("", reader.lines), RouterCheck.MAX_LINKS).run();
        return tables;
    }

    RouterTables read(JsonValue router, JsonSections sections) {
        sections.required("address", value -> address = value.text())
                .optional("notice_hops", value -> noticeHops = hopLimit(value))
                .required("ports", into(ports, "ports", this::port))
                .optional("signals", into(signals, "signals", value -> named(value.only(SIGNAL), signalNames)))
                .optional("next_hops", into(hops, "next_hops", value -> named(value.only(HOP), hopNames)))
                .optional("groups", into(groups, "groups", this::group), "signals", "next_hops")
                .optional("ilm", into(ilm, "ilm", this::ilm), "signals", "next_hops", "groups")
                .optional("fec", into(fec, "fec", this::fec), "signals", "next_hops", "groups")
                .read(router);
        return new RouterTables(
                address,
                ports,
                signals.stream().map(this::signal).toList(),
                hops.stream().map(this::nextHop).toList(),
                groups.stream().map(this::withNestedPositions).toList(),
                ilm,
                fec,
                noticeHops);
    }

    private <T> Consumer<JsonValue> into(List<T> list, String section, Function<JsonValue, T> reader) {
        return value -> list.addAll(value.list(lines.noting(section, reader)));
    }

    private static JsonValue named(JsonValue entry, NameIndex names) {
        names.define(entry.get("name"));
        return entry;
    }

    private static int hopLimit(JsonValue value) {
        return value.is("unlimited") ? RouterTables.UNLIMITED_HOPS : value.integer();
    }

    private Port port(JsonValue port) {
        port.only(PORT);
        return new Port(
                portNames.define(port.get("name")),
                port.get("mac").text(),
                port.get("mtu", JsonValue::integer, RouterWriter.DEFAULT_MTU),
                port.list("addresses", JsonValue::text),
                port.get("link", links, RouterTables.NONE),
                port.get("min_links", JsonValue::integer, 0));
    }

    private Signal signal(JsonValue signal) {
        List<String> given =
                SOURCES.stream().filter(key -> signal.find(key) != null).toList();
        if (given.size() != 1) {
            throw signal.fault(
                    "a signal has " + given.size() + " sources", "Give it one of " + String.join(", ", SOURCES));
        }
        return new Signal(
                signal.get("name").name(),
                source(signal.get(given.get(0))),
                signal.get("hold_off", JsonValue::timeNs, 0L),
                signal.get("wait_to_restore", JsonValue::timeNs, 0L));
    }

    private Signal.Source source(JsonValue source) {
        return switch (source.key()) {
            case "carrier" -> new Signal.Carrier(portNames.find(source));
            case "notice" -> new Signal.Notice(links.apply(source));
            case "bfd" ->
                new Signal.LinkBfd(
                        hopNames.find(source.only(LINK_BFD).get("via")),
                        source.get("peer").text());
            default ->
                new Signal.PathBfd(
                        hopNames.find(source.only(PATH_BFD).get("via")),
                        source.list("push", JsonValue::integer),
                        source.get("peer").text(),
                        source.get("discriminator").integer(),
                        source.get("peer_discriminator").integer());
        };
    }

    private NextHop nextHop(JsonValue hop) {
        return new NextHop(
                portNames.find(hop.get("port")),
                hop.find("address", JsonValue::text),
                hop.find("mac", JsonValue::text),
                hop.list("vlans", JsonValue::integer),
                hop.get("signal", signalNames::find, RouterTables.NONE),
                hop.list(
                        "bypasses",
                        bypass -> new NextHop.Bypass(
                                trafficClass(bypass.only(BYPASS)), groupNames.find(bypass.get("group")))),
                hop.find("vlan_types", types -> types.list(JsonValue::integer)));
    }

    private Group group(JsonValue group) {
        named(group.only(GROUP), groupNames);
        return new Group(
                group.get("legs").list(lines.noting("legs", this::member)),
                group.list("cases", lines.noting("cases", this::failureCase)),
                group.get("exact", JsonValue::flag, false),
                group.get("buckets", JsonValue::integer, Group.DEFAULT_BUCKETS),
                group.find("policy", JsonValue::text),
                group.get("min_live_legs", RouterReader::minLiveLegs, 0),
                group.find(
                        "kept",
                        kept -> new Group.KeptFlows(
                                kept.only(KEPT).get("salt").integer(), kept.list("first_legs", JsonValue::integer))));
    }

    private static int minLiveLegs(JsonValue count) {
        if (count.integer() < 1) {
            throw count.fault("min_live_legs is " + count.integer(), "Give one from 1 to the number of legs");
        }
        return count.integer();
    }

    private int deferName(JsonValue name) {
        nestedNames.add(name);
        return nestedNames.size() - 1;
    }

    private Group withNestedPositions(Group group) {
        return !Legs.nests(group)
                ? group
                : Legs.map(
                        group,
                        leg -> leg.nextHop() == Leg.VIA_GROUP
                                ? leg.viaGroup(groupNames.find(nestedNames.get(leg.nextGroup())))
                                : leg);
    }

    private Group.Member member(JsonValue member) {
        return new Group.Member(
                leg(member.only(MEMBER), this::deferName),
                member.get("weight", JsonValue::number, 1.0),
                member.get("tier", JsonValue::integer, 0));
    }

    private Group.Case failureCase(JsonValue failure) {
        List<Group.Share> shares = new ArrayList<>();
        failure.only(CASE).get("weights").eachMember(weight -> {
            try {
                shares.add(new Group.Share(Integer.parseInt(weight.key()), weight.number()));
            } catch (NumberFormatException e) {
                throw weight.fault(
                        Spelling.quote(weight.key()) + " is not a leg", "Give the leg's position in the group, from 0");
            }
        });
        return new Group.Case(failure.get("down").list(signalNames::find), shares);
    }

    private IlmEntry ilm(JsonValue entry) {
        return new IlmEntry(entry.only(ILM).get("label").integer(), action(entry));
    }

    private FecEntry fec(JsonValue entry) {
        return new FecEntry(trafficClass(entry.only(FEC)), entry.get("prefix").text(), action(entry));
    }

    private static int trafficClass(JsonValue entry) {
        return entry.get("class", JsonValue::integer, RouterTables.ANY_CLASS);
    }

    private Action action(JsonValue entry) {
        JsonValue group = entry.find("group");
        if (group == null) {
            return leg(entry, groupNames::find);
        }
        for (String key : LEG) {
            if (entry.find(key) != null) {
                throw entry.fault(
                        "an entry has both 'group' and '" + key + "'", "Move '" + key + "' into the group's legs");
            }
        }
        return new Action.UseGroup(groupNames.find(group));
    }

    private Leg leg(JsonValue leg, ToIntFunction<JsonValue> groupNamed) {
        JsonValue nested = leg.find("via_group");
        if (nested != null && leg.find("via") != null) {
            throw leg.fault("a leg has both 'via' and 'via_group'", "Keep one");
        }
        Leg read = new Leg(
                leg.get("pop", JsonValue::flag, false),
                leg.list("push", JsonValue::integer),
                leg.get("via", hopNames::find, Leg.LOOK_UP_AGAIN),
                leg.list("signals", signalNames::find),
                leg.get("rate_limit", JsonValue::rateBps, 0.0),
                leg.get("entropy", JsonValue::flag, false));
        return nested == null ? read : read.viaGroup(groupNamed.applyAsInt(nested));
    }

    private static List<String> join(List<String> keys, String... more) {
        return Stream.concat(Stream.of(more), keys.stream()).toList();
    }
}
