package dev.switchback.testbed.internal.meter;

import dev.switchback.control.SignalEvent;
import dev.switchback.control.plan.Plan;
import dev.switchback.control.plan.RouterTables;
import dev.switchback.control.plan.Signal;
import dev.switchback.testbed.fault.Fault;
import dev.switchback.testbed.measure.Event;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** What happened when, on the routers' clocks. Routers may report out of order, since each runs on its own. For one thread. */
public final class Timeline {
    public static final int MAX_EVENTS = 200_000;

    private static final int NO_NODE = -1;

    private final Plan plan;
    private final List<Entry> entries = new ArrayList<>();
    private final Map<Integer, Map<String, String>> targets = new HashMap<>();
    private final Map<String, String> nodeByAddress = new HashMap<>();
    private long firstFaultNs = Long.MAX_VALUE;
    private long firstFallNs = Long.MAX_VALUE;
    private long lastEventNs;
    private long lastChangeNs;
    private boolean repaired;
    private boolean replanned;
    private boolean truncated;

    private record Entry(
            long timeNs, int node, String event, @Nullable String signal, String target) {}

    public Timeline(Plan plan) {
        this.plan = plan;
        for (int node = 0; node < plan.routers().size(); node++) {
            nodeByAddress.put(plan.routers().get(node).address(), plan.network().nodeName(node));
        }
    }

    public void fault(Fault fault, long nowNs) {
        repaired |= fault.repair();
        firstFaultNs = Math.min(firstFaultNs, nowNs);
        lastEventNs = nowNs;
        add(new Entry(nowNs, NO_NODE, fault.repair() ? "repair" : "fault", null, fault.subject()));
    }

    public void signal(int node, String signal, SignalEvent event, long nowNs) {
        if (event == SignalEvent.DETECTED && nowNs >= firstFaultNs) {
            firstFallNs = Math.min(firstFallNs, nowNs);
        }
        String target = targets.computeIfAbsent(node, this::targetsOf).getOrDefault(signal, signal);
        add(new Entry(nowNs, node, event.name().toLowerCase(Locale.ROOT), signal, target));
    }

    public void replanned(int node, Set<Integer> deadLinks, long nowNs) {
        replanned = true;
        String links = deadLinks.stream().map(plan.network()::linkName).collect(Collectors.joining(" + "));
        add(new Entry(nowNs, node, "replanned", null, links));
    }

    /** When the last fault or repair was. */
    public long lastEventNs() {
        return lastEventNs;
    }

    /** When anything last happened. */
    public long lastChangeNs() {
        return lastChangeNs;
    }

    public boolean sawRepair() {
        return repaired;
    }

    public boolean sawReplanning() {
        return replanned;
    }

    public boolean isTruncated() {
        return truncated;
    }

    public @Nullable Double firstDetectionMs() {
        return firstFallNs == Long.MAX_VALUE ? null : (firstFallNs - firstFaultNs) / 1e6;
    }

    /** The events in order. A source's change is left out where its signal follows at once. */
    public List<Event> events(long originNs) {
        Set<Entry> all = new HashSet<>(entries);
        return entries.stream()
                .filter(entry -> !(entry.event().startsWith("source_") && all.contains(followed(entry))))
                .sorted(Comparator.comparingLong(Entry::timeNs).thenComparingInt(Entry::node))
                .map(entry -> new Event(
                        (entry.timeNs() - originNs) / 1e6,
                        entry.event(),
                        entry.node() == NO_NODE ? null : plan.network().nodeName(entry.node()),
                        entry.signal(),
                        entry.target()))
                .toList();
    }

    private static Entry followed(Entry source) {
        String event = source.event().equals("source_down") ? "detected" : "restored";
        return new Entry(source.timeNs(), source.node(), event, source.signal(), source.target());
    }

    private void add(Entry entry) {
        lastChangeNs = Math.max(lastChangeNs, entry.timeNs());
        if (entries.size() < MAX_EVENTS || entry.node() == NO_NODE) {
            entries.add(entry);
        } else {
            truncated = true;
        }
    }

    private Map<String, String> targetsOf(int node) {
        RouterTables tables = plan.routers().get(node);
        Map<String, String> byName = new HashMap<>();
        for (Signal signal : tables.signals()) {
            int link = RouterTables.NONE;
            if (signal.source() instanceof Signal.PathBfd path) {
                byName.put(signal.name(), "path to " + nodeByAddress.getOrDefault(path.peer(), path.peer()));
            } else if (signal.source() instanceof Signal.LinkBfd bfd) {
                link = tables.ports()
                        .get(tables.nextHops().get(bfd.nextHop()).port())
                        .link();
            } else if (signal.source() instanceof Signal.Carrier carrier) {
                link = tables.ports().get(carrier.port()).link();
            } else if (signal.source() instanceof Signal.Notice notice) {
                link = notice.link();
            }
            if (link != RouterTables.NONE) {
                byName.put(signal.name(), plan.network().linkName(link));
            }
        }
        return byName;
    }
}
