package dev.switchback.bench.suite;

import dev.switchback.bench.workload.BenchRouter;
import dev.switchback.control.plan.FecEntry;
import dev.switchback.control.plan.Group;
import dev.switchback.control.plan.IlmEntry;
import dev.switchback.control.plan.Leg;
import dev.switchback.control.plan.NextHop;
import dev.switchback.control.plan.Port;
import dev.switchback.control.plan.RouterTables;
import dev.switchback.control.plan.Signal;
import dev.switchback.forwarding.packet.MacAddress;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/** A router's tables as a plan holds them, on the ports and next hops of a {@link BenchRouter}. */
final class RouterTablesBuilder {
    final List<Signal> signals = new ArrayList<>();
    final List<Group> groups = new ArrayList<>();
    final List<IlmEntry> ilm = new ArrayList<>();
    final List<FecEntry> fec = new ArrayList<>();

    /** The bypasses of next hop 0. */
    final List<NextHop.Bypass> bypasses = new ArrayList<>();

    /** The signal of next hop 0. The others are always up. */
    int watchedBy = RouterTables.NONE;

    private final int self;

    /** The near router (1) or the far one (2). */
    RouterTablesBuilder(int self) {
        this.self = self;
    }

    /** The address that the other router has on a port's link. */
    String peer(int port) {
        return address(port, 3 - self);
    }

    private static String address(int port, int router) {
        return "198.19." + port + "." + router;
    }

    /** A group's weighted legs, one on each next hop. */
    static List<Group.Member> members(int group, List<Integer> percents) {
        return IntStream.range(0, BenchRouter.HOPS)
                .mapToObj(hop -> new Group.Member(
                        new Leg(true, List.of(BenchRouter.legLabel(group, hop)), hop), percents.get(hop), 0))
                .toList();
    }

    RouterTables tables() {
        List<Port> ports = IntStream.rangeClosed(0, BenchRouter.IN_PORT)
                .mapToObj(port -> new Port(
                        "eth" + port,
                        mac(port, self),
                        BenchRouter.MTU,
                        List.of(address(port, self) + "/24"),
                        RouterTables.NONE))
                .toList();
        List<NextHop> hops = IntStream.range(0, BenchRouter.HOPS)
                .mapToObj(hop -> new NextHop(
                        hop,
                        peer(hop),
                        mac(hop, 3 - self),
                        List.of(),
                        hop == 0 ? watchedBy : RouterTables.NONE,
                        hop == 0 ? bypasses : List.of()))
                .toList();
        return new RouterTables(address(0, self), ports, signals, hops, groups, ilm, fec, 0);
    }

    private static String mac(int port, int router) {
        return MacAddress.format(router == 1 ? BenchRouter.portMac(port) : BenchRouter.neighbourMac(port));
    }
}
