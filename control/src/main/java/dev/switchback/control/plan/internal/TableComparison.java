package dev.switchback.control.plan.internal;

import dev.switchback.control.internal.plan.Legs;
import dev.switchback.control.plan.IlmEntry;
import dev.switchback.control.plan.RouterTables;
import dev.switchback.control.plan.TableEdit;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Function;

/** Finds the edit that leads from one router's tables to others. */
public final class TableComparison {
    private TableComparison() {}

    /** See {@link TableEdit#between}. */
    public static Optional<TableEdit> editBetween(RouterTables before, RouterTables after) {
        if (!isEditable(before, after)) {
            return Optional.empty();
        }
        TableEdit.Builder edit = TableEdit.builder();
        byPosition(before.nextHops(), after.nextHops(), edit::setNextHop);
        byPosition(before.groups(), after.groups(), edit::setGroup);
        byKey(before.ilm(), after.ilm(), IlmEntry::label, edit::setLabel).forEach(edit::removeLabel);
        byKey(before.fec(), after.fec(), RoutePositions::destination, edit::setRoute)
                .forEach(route -> edit.removeRoute(route.trafficClass(), route.prefix()));
        return Optional.of(edit.build());
    }

    private static boolean isEditable(RouterTables before, RouterTables after) {
        return before.address().equals(after.address())
                && before.noticeHops() == after.noticeHops()
                && before.ports().equals(after.ports())
                && before.signals().equals(after.signals())
                && before.nextHops().size() <= after.nextHops().size()
                && before.groups().size() <= after.groups().size()
                && before.signals().stream()
                        .mapToInt(Legs::sessionHop)
                        .allMatch(hop -> hop == RouterTables.NONE
                                || Legs.sameNeighbour(
                                        before.nextHops().get(hop),
                                        after.nextHops().get(hop)));
    }

    private static <T> void byPosition(List<T> before, List<T> after, BiConsumer<Integer, T> set) {
        for (int position = 0; position < after.size(); position++) {
            if (position >= before.size() || !before.get(position).equals(after.get(position))) {
                set.accept(position, after.get(position));
            }
        }
    }

    /** Returns the keys that are gone. */
    private static <K, E> Set<K> byKey(List<E> before, List<E> after, Function<E, K> keyOf, Consumer<E> set) {
        Map<K, E> left = new LinkedHashMap<>();
        before.forEach(entry -> left.put(keyOf.apply(entry), entry));
        for (E entry : after) {
            if (!entry.equals(left.remove(keyOf.apply(entry)))) {
                set.accept(entry);
            }
        }
        return left.keySet();
    }
}
