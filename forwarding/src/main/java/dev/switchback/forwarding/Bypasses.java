package dev.switchback.forwarding;

import dev.switchback.forwarding.packet.internal.Mpls;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/** The bypass groups of a router's next hops, by traffic class. Immutable. */
final class Bypasses {
    private final @Nullable Row[] rows;
    private final List<NextHop> protectedHops = new ArrayList<>();

    Bypasses() {
        this(new Row[0]);
    }

    private Bypasses(@Nullable Row[] rows) {
        this.rows = rows;
        for (Row row : rows) {
            if (row != null) {
                protectedHops.add(row.hop);
            }
        }
    }

    Bypasses with(NextHop hop, int trafficClass, @Nullable InstalledGroup group) {
        Row old = row(hop.id);
        @Nullable InstalledGroup[] groups = old == null ? new InstalledGroup[Mpls.CLASSES + 1] : old.groups.clone();
        groups[trafficClass + 1] = group;
        @Nullable Row[] copy = Arrays.copyOf(rows, Math.max(rows.length, hop.id + 1));
        copy[hop.id] = Arrays.stream(groups).allMatch(Objects::isNull) ? null : new Row(hop, groups);
        return new Bypasses(copy);
    }

    /** The group that was set for exactly this class, which may be {@link Tables#ANY_CLASS}. */
    @Nullable
    InstalledGroup exact(NextHop hop, int trafficClass) {
        Row row = row(hop.id);
        return row == null ? null : row.groups[trafficClass + 1];
    }

    /** The group that serves a packet of this class. */
    @Nullable
    InstalledGroup serving(int hopId, int trafficClass) {
        Row row = row(hopId);
        if (row == null) {
            return null;
        }
        InstalledGroup own = row.groups[trafficClass + 1];
        return own != null ? own : row.groups[Tables.ANY_CLASS + 1];
    }

    boolean protects(int hopId) {
        return row(hopId) != null;
    }

    List<NextHop> protectedHops() {
        return protectedHops;
    }

    void forEach(BiConsumer<NextHop, InstalledGroup> action) {
        for (NextHop hop : protectedHops) {
            for (int trafficClass = Tables.ANY_CLASS; trafficClass < Mpls.CLASSES; trafficClass++) {
                InstalledGroup group = exact(hop, trafficClass);
                if (group != null) {
                    action.accept(hop, group);
                }
            }
        }
    }

    private @Nullable Row row(int hopId) {
        return hopId < rows.length ? rows[hopId] : null;
    }

    private record Row(NextHop hop, @Nullable InstalledGroup[] groups) {}
}
