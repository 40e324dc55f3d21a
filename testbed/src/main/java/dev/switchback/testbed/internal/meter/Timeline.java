package dev.switchback.testbed.internal.meter;

import dev.switchback.control.SignalEvent;
import dev.switchback.control.plan.Plan;
import dev.switchback.testbed.fault.Fault;
import dev.switchback.testbed.measure.Event;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** What happened when, on the routers' clocks. Routers may report out of order, since each runs on its own. For one thread. */
public final class Timeline {
    public static final int MAX_EVENTS = 200_000;

    private static final int NO_NODE = -1;

    private final Plan plan;
    private final List<Entry> entries = new ArrayList<>();
    private final SignalCatalogue signals;
    private long hash;
    private long firstFaultNs = Long.MAX_VALUE;
    private long firstFallNs = Long.MAX_VALUE;
    private long lastEventNs;
    private long lastChangeNs;
    private boolean repaired;
    private boolean replanned;
    private boolean truncated;

    /** An {@link Event} on the routers' clocks. A fault's has a negative node. */
    public record Entry(
            long timeNs, int node, String event, @Nullable String signal, String target) {}

    public Timeline(Plan plan) {
        this(new SignalCatalogue(plan));
    }

    public Timeline(SignalCatalogue signals) {
        this.signals = signals;
        plan = signals.plan;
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
        Optional<SignalCatalogue.Watch> watch = signals.find(node, signal);
        boolean inEngine = event == SignalEvent.SWITCHED || event == SignalEvent.REVERTED;
        if (inEngine && watch.isPresent() && !watch.get().movesTraffic()) {
            // No traffic moved. That comes with the signal of the notice that this one causes.
            lastChangeNs = Math.max(lastChangeNs, nowNs);
            return;
        }
        String target = watch.map(SignalCatalogue.Watch::target).orElse(signal);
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

    /** A hash of all the events, in whatever order they were reported. */
    public long hash() {
        return hash;
    }

    /** A router's last event of some kind, up to a time. */
    public Optional<Entry> last(int node, long untilNs, Predicate<Entry> wanted) {
        return entries.stream()
                .filter(entry -> entry.node() == node && entry.timeNs() <= untilNs && wanted.test(entry))
                .reduce((earlier, later) -> later);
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
        hash += (2 * entry.timeNs() + 1) * Objects.hash(entry.node(), entry.event(), entry.signal());
        if (entries.size() < MAX_EVENTS || entry.node() == NO_NODE) {
            entries.add(entry);
        } else {
            truncated = true;
        }
    }
}
