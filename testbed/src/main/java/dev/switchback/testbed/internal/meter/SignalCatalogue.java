package dev.switchback.testbed.internal.meter;

import dev.switchback.control.internal.plan.Legs;
import dev.switchback.control.plan.Leg;
import dev.switchback.control.plan.Plan;
import dev.switchback.control.plan.RouterTables;
import dev.switchback.control.plan.Signal;
import java.util.BitSet;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What each signal of a plan watches, and whether any traffic depends on it. Thread-safe. */
public final class SignalCatalogue {
    final Plan plan;

    private final Map<String, String> nodeByAddress = new HashMap<>();
    private final Map<Integer, Map<String, Watch>> byNode = new ConcurrentHashMap<>();

    /**
     * One signal.
     *
     * @param link the link that it watches, or {@link RouterTables#NONE}
     * @param target that link or path, in words
     * @param movesTraffic whether a leg or a case depends on it; if not, it only feeds the router's notices
     */
    public record Watch(Signal.Source source, int link, String target, boolean movesTraffic) {}

    public SignalCatalogue(Plan plan) {
        this.plan = plan;
        for (int node = 0; node < plan.routers().size(); node++) {
            nodeByAddress.put(plan.routers().get(node).address(), plan.network().nodeName(node));
        }
    }

    /** Empty for a signal that only replanned tables have. */
    public Optional<Watch> find(int node, @Nullable String signal) {
        return Optional.ofNullable(byNode.computeIfAbsent(node, this::read).get(signal));
    }

    private Map<String, Watch> read(int node) {
        RouterTables tables = plan.routers().get(node);
        BitSet used = used(tables);
        Map<String, Watch> byName = new HashMap<>();
        for (int position = 0; position < tables.signals().size(); position++) {
            Signal signal = tables.signals().get(position);
            int link = link(tables, signal.source());
            String target =
                    link == RouterTables.NONE ? signal.name() : plan.network().linkName(link);
            if (signal.source() instanceof Signal.PathBfd path) {
                target = "path to " + nodeByAddress.getOrDefault(path.peer(), path.peer());
            }
            byName.put(signal.name(), new Watch(signal.source(), link, target, used.get(position)));
        }
        return byName;
    }

    private static int link(RouterTables tables, Signal.Source source) {
        if (source instanceof Signal.LinkBfd bfd) {
            return tables.ports()
                    .get(tables.nextHops().get(bfd.nextHop()).port())
                    .link();
        }
        if (source instanceof Signal.Carrier carrier) {
            return tables.ports().get(carrier.port()).link();
        }
        return source instanceof Signal.Notice notice ? notice.link() : RouterTables.NONE;
    }

    private static BitSet used(RouterTables tables) {
        BitSet used = new BitSet();
        Stream.concat(Legs.actions(tables), tables.groups().stream().flatMap(Legs::of))
                .forEach(action -> {
                    if (action instanceof Leg leg) {
                        leg.signals().forEach(used::set);
                        if (leg.nextHop() >= 0
                                && tables.nextHops().get(leg.nextHop()).signal() != RouterTables.NONE) {
                            used.set(tables.nextHops().get(leg.nextHop()).signal());
                        }
                    }
                });
        tables.groups()
                .forEach(group -> group.cases().forEach(each -> each.down().forEach(used::set)));
        return used;
    }
}
