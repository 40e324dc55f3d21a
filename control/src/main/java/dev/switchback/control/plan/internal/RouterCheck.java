package dev.switchback.control.plan.internal;

import dev.switchback.control.internal.plan.Legs;
import dev.switchback.control.internal.plan.Splits;
import dev.switchback.control.internal.text.Spelling;
import dev.switchback.control.plan.Action;
import dev.switchback.control.plan.Device;
import dev.switchback.control.plan.FecEntry;
import dev.switchback.control.plan.Group;
import dev.switchback.control.plan.IlmEntry;
import dev.switchback.control.plan.Leg;
import dev.switchback.control.plan.Link;
import dev.switchback.control.plan.NextHop;
import dev.switchback.control.plan.Port;
import dev.switchback.control.plan.RouterTables;
import dev.switchback.control.plan.Signal;
import dev.switchback.forwarding.group.Split;
import dev.switchback.forwarding.packet.IpAddress;
import dev.switchback.forwarding.packet.MacAddress;
import dev.switchback.forwarding.packet.Prefix;
import java.util.BitSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;

/** Proves that one router's tables refer only to what exists, and hold only what an engine can install. */
public final class RouterCheck {
    static final int MAX_LINKS = 1 << 20;
    private static final int MAX_LABEL = (1 << 20) - 1;
    private static final int MAX_DISCRIMINATOR = (1 << 30) - 1;
    private static final long MAX_WAIT_NS = 86_400_000_000_000L;
    private static final double MAX_WEIGHT = 1e100;

    private final Map<Integer, Integer> minLinksByLink = new HashMap<>();
    private final RouterTables tables;
    private final ListChecker check;
    private final NestingCheck nesting;
    private final int links;
    private final Set<Object> seen = new HashSet<>();
    private int legsSoFar;
    private int casesSoFar;

    RouterCheck(RouterTables tables, ListChecker check, int links) {
        this.tables = tables;
        this.check = check;
        this.links = links;
        nesting = new NestingCheck(tables, check);
    }

    /** Checks tables that belong to no network. */
    public static void check(RouterTables tables) {
        alone(tables).run();
    }

    /** Checks only what an edit of valid tables affects. */
    static void check(EditedTables edited) {
        alone(edited.tables()).runOn(edited);
    }

    private static RouterCheck alone(RouterTables tables) {
        return new RouterCheck(tables, new ListChecker("router " + Spelling.quote(tables.address()), null), MAX_LINKS);
    }

    private void runOn(EditedTables edited) {
        for (int hop : edited.affectedHops()) {
            check.at("next_hops", hop, () -> nextHop(tables.nextHops().get(hop)));
        }
        for (int group : edited.affectedGroups()) {
            check.at("groups", group, () -> group(tables.groups().get(group)));
        }
        for (int group : edited.affectedGroups()) {
            check.at("groups", group, () -> nesting.chains(group));
        }
        for (int hop : edited.affectedHops()) {
            check.at("next_hops", hop, () -> bypasses(tables.nextHops().get(hop)));
        }
        for (IlmEntry entry : edited.affectedLabels()) {
            check.at("label " + entry.label(), RouterTables.NONE, () -> ilm(entry));
        }
        for (FecEntry entry : edited.affectedRoutes()) {
            check.at("route " + entry.prefix(), RouterTables.NONE, () -> fec(entry));
        }
    }

    void run() {
        ipv4(tables.address());
        check.range("notice_hops", tables.noticeHops(), 0, RouterTables.UNLIMITED_HOPS);
        check.atMost("ports", tables.ports().size(), 65_536);
        check.atMost("signals", tables.signals().size(), 1_000_000);
        section("ports", tables.ports(), this::port);
        section("next_hops", tables.nextHops(), this::nextHop);
        section("signals", tables.signals(), this::signal);
        section("groups", tables.groups(), this::group);
        section("groups", tables.groups(), group -> nesting.chains(check.entry()));
        section("next_hops", tables.nextHops(), this::bypasses);
        section("ilm", tables.ilm(), this::ilm);
        section("fec", tables.fec(), this::fec);
    }

    private <T> void section(String name, List<T> items, Consumer<T> checkOne) {
        seen.clear();
        check.each(name, items, checkOne);
    }

    private void port(Port port) {
        check.require(!port.name().isEmpty(), "a port has an empty name", "Name it");
        check.unique(seen, port.name(), "the port");
        mac(port.mac());
        check.range("the MTU", port.mtu(), 68, 65_535);
        for (String address : port.addresses()) {
            check.parsed(address, InterfaceAddress::parse, "an address with its prefix length", "192.0.2.1/25");
        }
        if (port.link() != RouterTables.NONE) {
            check.range("the link", port.link(), 0, links - 1);
            check.range("min_links", port.minLinks(), 0, Link.MAX_MEMBERS);
            Integer earlier = minLinksByLink.putIfAbsent(port.link(), port.minLinks());
            check.require(
                    earlier == null || (earlier > 0 && earlier == port.minLinks()),
                    "two ports are the same end of one link",
                    "Keep one, or give each member of a bundle the same min_links");
        } else {
            check.require(port.minLinks() == 0, "a port has min_links, but no link", "Name its bundle's link");
        }
    }

    private void nextHop(NextHop hop) {
        check.position("port", hop.port(), tables.ports());
        if (hop.address() != null) {
            address(hop.address());
        }
        if (hop.mac() != null) {
            mac(hop.mac());
        }
        check.atMost("VLAN tags", hop.vlans().size(), 2);
        hop.vlans().forEach(vlan -> check.range("the VLAN id", vlan, 0, 4094));
        check.range(
                "the number of VLAN types",
                hop.typesOfTags().size(),
                hop.vlans().size(),
                hop.vlans().size());
        for (int type : hop.typesOfTags()) {
            if (type != 0x88a8 && type != 0x9100) {
                check.range("a VLAN type other than 0x88a8 and 0x9100", type, 0x8100, 0x8100);
            }
        }
        if (hop.signal() != RouterTables.NONE) {
            check.position("signal", hop.signal(), tables.signals());
        }
        Set<Integer> classes = new HashSet<>();
        for (NextHop.Bypass bypass : hop.bypasses()) {
            trafficClass(bypass.trafficClass());
            check.require(classes.add(bypass.trafficClass()), "two bypasses serve the same class", "Keep one");
            check.position("group", bypass.group(), tables.groups());
        }
    }

    private void bypasses(NextHop hop) {
        hop.bypasses().forEach(bypass -> nesting.bypass(bypass.group()));
    }

    private void signal(Signal signal) {
        check.require(!signal.name().isEmpty(), "a signal has an empty name", "Name it");
        check.unique(seen, signal.name(), "the signal");
        check.range("the hold-off in ns", signal.holdOffNs(), 0, MAX_WAIT_NS);
        check.range("the wait to restore in ns", signal.waitToRestoreNs(), 0, MAX_WAIT_NS);
        if (signal.source() instanceof Signal.Carrier carrier) {
            check.position("port", carrier.port(), tables.ports());
        } else if (signal.source() instanceof Signal.Notice notice) {
            check.range("the link", notice.link(), 0, links - 1);
        } else if (signal.source() instanceof Signal.LinkBfd bfd) {
            linkBfd(bfd);
        } else if (signal.source() instanceof Signal.PathBfd bfd) {
            check.position("next hop", bfd.nextHop(), tables.nextHops());
            labels(bfd.labels(), bfd.labels().size());
            ipv4(bfd.peer());
            check.range("the discriminator", bfd.discriminator(), 1, MAX_DISCRIMINATOR);
            check.range("the peer's discriminator", bfd.peerDiscriminator(), 1, MAX_DISCRIMINATOR);
            check.unique(seen, bfd.discriminator(), "the discriminator");
        }
    }

    private void linkBfd(Signal.LinkBfd bfd) {
        check.position("next hop", bfd.nextHop(), tables.nextHops());
        NextHop hop = tables.nextHops().get(bfd.nextHop());
        IpAddress peer = address(bfd.peer());
        check.require(
                seen.add(List.of(hop.port(), hop.vlans(), peer)),
                "two BFD sessions have the same port, VLAN and peer",
                "Let one signal serve both uses");
        check.require(
                InterfaceAddress.sourceFor(tables, hop.port(), peer).isPresent(),
                "the port has no IPv6 address to send BFD from",
                "Add one to its 'addresses'");
    }

    private void group(Group group) {
        List<Group.Member> members = group.members();
        check.atMost("legs", members.size(), Split.MAX_LEGS);
        check.range("the number of buckets", group.buckets(), 1, Split.MAX_BUCKETS);
        check.each("legs", members, legsSoFar, member -> {
            leg(member.leg());
            check.amount("a weight", member.weight(), MAX_WEIGHT);
            check.range("a tier", member.tier(), 0, 65_535);
        });
        legsSoFar += members.size();
        BitSet weighted = new BitSet();
        check.each("cases", group.cases(), casesSoFar, failure -> {
            signals(failure.down());
            weighted.clear();
            for (Group.Share share : failure.shares()) {
                check.position("leg", share.member(), members);
                check.require(!weighted.get(share.member()), "a case weights a leg twice", "Keep one weight");
                weighted.set(share.member());
                check.amount("a weight", share.weight(), MAX_WEIGHT);
            }
        });
        casesSoFar += group.cases().size();
        if (group.minLiveLegs() != 0) {
            check.require(!members.isEmpty(), "a group with no legs has 'min_live_legs'", "Remove it");
            check.range("min_live_legs", group.minLiveLegs(), 1, members.size());
        }
        if (group.kept() != null && !group.kept().firstLegs().isEmpty()) {
            firstLegs(group, group.kept().firstLegs());
        }
    }

    private void firstLegs(Group group, List<Integer> firstLegs) {
        check.atMost("first legs", firstLegs.size(), group.buckets());
        firstLegs.forEach(leg -> check.position("leg", leg, group.members()));
        try {
            Splits.of(group, Device.IDEAL);
        } catch (IllegalArgumentException e) {
            throw check.fault(String.valueOf(e.getMessage()), "Remove 'kept', so that the weights place the flows");
        }
    }

    private void ilm(IlmEntry entry) {
        check.range("the incoming label", entry.label(), Legs.MIN_INCOMING_LABEL, MAX_LABEL);
        check.unique(seen, entry.label(), "the incoming label");
        action(entry.action());
    }

    private void fec(FecEntry entry) {
        trafficClass(entry.trafficClass());
        Prefix prefix =
                check.parsed(entry.prefix(), Prefix::parse, "a prefix", "203.0.113.0/24, with no host bits set");
        if (!seen.add(Map.entry(entry.trafficClass(), prefix))) {
            throw check.fault("the prefix " + prefix + " appears twice in one class", "Keep one");
        }
        check.require(
                !(entry.action() instanceof Leg leg && leg.pop()),
                "a FEC entry pops, but its packets have no label",
                "Remove 'pop'");
        action(entry.action());
    }

    private void action(Action action) {
        if (action instanceof Leg leg) {
            leg(leg);
        } else if (action instanceof Action.UseGroup use) {
            check.position("group", use.group(), tables.groups());
        }
    }

    private void leg(Leg leg) {
        labels(leg.push(), Legs.labelsPushed(leg));
        nesting.target(leg);
        if (leg.nextHop() != Leg.LOOK_UP_AGAIN && leg.nextHop() != Leg.VIA_GROUP) {
            check.position("next hop", leg.nextHop(), tables.nextHops());
        }
        check.require(
                leg.pop() || !leg.push().isEmpty() || leg.nextHop() != Leg.LOOK_UP_AGAIN,
                "a leg does nothing, so its packets would be looked up for ever",
                "Give it 'via', 'push' or 'pop'");
        signals(leg.signals());
        check.amount("the rate limit", leg.rateLimitBps(), 1e18);
    }

    private void labels(List<Integer> labels, int pushed) {
        if (pushed > Legs.MAX_PUSH) {
            throw check.fault(pushed + " labels are pushed, more than the limit of " + Legs.MAX_PUSH, "Push fewer");
        }
        for (int label : labels) {
            check.range("a pushed label", label, 0, MAX_LABEL);
        }
    }

    private void signals(List<Integer> signals) {
        for (int signal : signals) {
            check.position("signal", signal, tables.signals());
        }
    }

    private void trafficClass(int trafficClass) {
        if (trafficClass != RouterTables.ANY_CLASS) {
            check.range("the class", trafficClass, 0, 7);
        }
    }

    private void mac(String text) {
        check.parsed(text, MacAddress::parse, "a MAC address", "02:00:00:00:00:10");
    }

    private IpAddress address(String text) {
        return check.parsed(text, IpAddress::parse, "an IP address", "192.0.2.1 or 2001:db8::1");
    }

    private void ipv4(String text) {
        if (address(text).isIpv6()) {
            throw check.fault(Spelling.quote(text) + " is not an IPv4 address", "Write it as in 192.0.2.1");
        }
    }
}
