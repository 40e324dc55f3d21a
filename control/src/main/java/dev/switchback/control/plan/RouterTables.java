package dev.switchback.control.plan;

import dev.switchback.control.internal.plan.PersistentList;
import dev.switchback.control.plan.internal.RouterCheck;
import java.util.List;

/**
 * One router's configuration. Its parts refer to each other by their positions in these lists, from 0. Immutable.
 *
 * @param address the router's own IPv4 address, the source of its BFD packets over LSPs
 * @param noticeHops how far this router's notices travel, from 0 (it sends none) to {@link #UNLIMITED_HOPS}. A router
 *     announces each change of a {@link Signal.LinkBfd} signal whose port has a link
 */
public record RouterTables(
        String address,
        List<Port> ports,
        List<Signal> signals,
        List<NextHop> nextHops,
        List<Group> groups,
        List<IlmEntry> ilm,
        List<FecEntry> fec,
        int noticeHops) {
    /** Notices reach every router that they can. */
    public static final int UNLIMITED_HOPS = 65_535;

    /** In place of a position in a list: there is none. */
    public static final int NONE = -1;

    /** In place of a traffic class: every class that has no entry of its own. */
    public static final int ANY_CLASS = -1;

    public RouterTables {
        ports = List.copyOf(ports);
        signals = List.copyOf(signals);
        nextHops = PersistentList.immutable(nextHops);
        groups = PersistentList.immutable(groups);
        ilm = PersistentList.immutable(ilm);
        fec = PersistentList.immutable(fec);
    }

    /** Throws {@link InputException} at the first entry that is out of range, or refers to what is not there. */
    public void validate() {
        RouterCheck.check(this);
    }
}
