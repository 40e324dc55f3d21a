package dev.switchback.testbed.internal.meter;

import dev.switchback.control.internal.plan.Addressing;
import dev.switchback.control.internal.text.Spelling;
import dev.switchback.control.plan.InputException;
import dev.switchback.control.plan.Plan;
import dev.switchback.control.plan.Port;
import dev.switchback.control.plan.RouterTables;
import dev.switchback.forwarding.packet.MacAddress;
import java.util.Arrays;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * Where a node's test traffic enters and leaves: the first port that faces hosts and has an IPv4 address.
 *
 * @param address the host's own: that of the port's next hop if it names one, else the one beside the port's
 */
public record EdgeHost(int port, long routerMac, long mac, int address) {
    /** The host of a node. Throws {@link InputException} if the node has no such port. */
    public static EdgeHost of(Plan plan, int node) {
        RouterTables tables = plan.routers().get(node);
        for (int port = 0; port < tables.ports().size(); port++) {
            Port facing = tables.ports().get(port);
            Optional<String> own =
                    facing.addresses().stream().filter(EdgeHost::isIpv4).findFirst();
            if (facing.link() == RouterTables.NONE && own.isPresent()) {
                return new EdgeHost(
                        port,
                        MacAddress.parse(facing.mac()),
                        MacAddress.parse(Addressing.hostMac(node)),
                        neighbour(tables, port).orElse(beside(number(own.get()))));
            }
        }
        throw new InputException(
                "router " + Spelling.quote(plan.network().nodeName(node)) + " has no place for test traffic",
                "Give it a port with an IPv4 address and no link");
    }

    private static Optional<Integer> neighbour(RouterTables tables, int port) {
        return tables.nextHops().stream()
                .filter(hop -> hop.port() == port)
                .flatMap(hop -> Stream.ofNullable(hop.address()))
                .filter(EdgeHost::isIpv4)
                .map(EdgeHost::number)
                .findFirst();
    }

    private static int beside(int address) {
        return (address & 255) >= 254 ? address - 1 : address + 1;
    }

    private static boolean isIpv4(String address) {
        return address.indexOf(':') < 0;
    }

    private static int number(String address) {
        return Arrays.stream(address.split("[./]"))
                .limit(4)
                .mapToInt(Integer::parseInt)
                .reduce(0, (high, low) -> high << 8 | low);
    }
}
