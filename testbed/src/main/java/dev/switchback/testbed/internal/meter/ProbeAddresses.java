package dev.switchback.testbed.internal.meter;

import dev.switchback.control.plan.Plan;
import dev.switchback.control.plan.RouterTables;
import dev.switchback.control.plan.ServicePrefixes;
import dev.switchback.forwarding.packet.IpAddress;
import dev.switchback.forwarding.packet.Prefix;
import dev.switchback.testbed.measure.Flow;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * Says which of its egress router's service prefixes a flow is sent to. The routes to a router's own hosts are rewritten
 * after all its prefixes, so a demand's first flow, and any that is added for a leg, goes to those hosts. Each of its other
 * flows samples an equal part of the prefixes, in their order. Immutable.
 */
public final class ProbeAddresses {
    /** Spreads the demands' samples evenly within a part. */
    private static final double GOLDEN_RATIO = 0.6180339887498949;

    private static final List<Prefix> UNROUTABLE = Stream.of(
                    "0.0.0.0/8", "100.64.0.0/10", "127.0.0.0/8", "169.254.0.0/16", "172.16.0.0/16", "224.0.0.0/3")
            .map(Prefix::parse)
            .toList();

    private final int flowsPerDemand;

    /** By egress router, an address in each of its prefixes, or 0 if no probe can reach that one. */
    private final Map<Integer, int[]> byEgress = new HashMap<>();

    private record Span(long first, long end, int[] addresses, int position) {}

    public ProbeAddresses(Plan plan, int flowsPerDemand) {
        this.flowsPerDemand = flowsPerDemand;
        List<Span> spans = new ArrayList<>();
        for (ServicePrefixes service : plan.services()) {
            int[] addresses = new int[service.prefixes().size()];
            byEgress.put(service.node(), addresses);
            for (int position = 0; position < addresses.length; position++) {
                Prefix prefix = Prefix.parse(service.prefixes().get(position));
                if (!prefix.address().isIpv6()) {
                    long first = Integer.toUnsignedLong(prefix.address().toInt());
                    spans.add(new Span(first, first + (1L << (Integer.SIZE - prefix.length())), addresses, position));
                }
            }
        }
        spans.sort(Comparator.comparingLong(Span::first).thenComparingLong(span -> -span.end));
        // A route for one class beats a longer one for all, so there a prefix within another may lead elsewhere.
        boolean byClass = !spans.isEmpty()
                && plan.routers().stream()
                        .flatMap(tables -> tables.fec().stream())
                        .anyMatch(route -> route.trafficClass() != RouterTables.ANY_CLASS);
        long coveredUntil = 0;
        for (int i = 0; i < spans.size(); i++) {
            Span span = spans.get(i);
            boolean holdsAnother = i + 1 < spans.size() && spans.get(i + 1).first < span.end;
            IpAddress address = IpAddress.ipv4((int) (span.first + (span.end - span.first > 2 ? 1 : 0)));
            if (!holdsAnother
                    && !(byClass && span.first < coveredUntil)
                    && UNROUTABLE.stream().noneMatch(range -> range.contains(address))) {
                span.addresses[span.position] = address.toInt();
            }
            coveredUntil = Math.max(coveredUntil, span.end);
        }
    }

    /** A flow's destination: the next prefix from its sample on that a probe can reach, or else the egress's host. */
    public int of(Flow flow, EdgeHost egress) {
        int[] addresses = byEgress.get(flow.target());
        if (addresses != null && flow.number() > 0 && flow.number() < flowsPerDemand) {
            double share = (flow.number() - flow.demand() * GOLDEN_RATIO % 1) / flowsPerDemand;
            for (int position = Math.max(0, (int) Math.ceil(share * addresses.length) - 1);
                    position < addresses.length;
                    position++) {
                if (addresses[position] != 0) {
                    return addresses[position];
                }
            }
        }
        return egress.address();
    }
}
