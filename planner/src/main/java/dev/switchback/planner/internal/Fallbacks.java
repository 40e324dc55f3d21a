package dev.switchback.planner.internal;

import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Counts what a plan gives up to fit its devices. Not thread-safe. */
public final class Fallbacks {
    /** The key of the counts among a plan's figures. */
    public static final String FIGURE = "fallbacks";

    /** The kinds, from the cheapest to the dearest. Their names in lower case are the keys. */
    public enum Kind {
        /** A label stack was replaced by one label for the same path. */
        BINDING_SEGMENTS,
        /** An LSP has a detour of its own in place of a bypass tunnel. */
        DETOURS,
        /** A repair leaves the post-convergence path for one that needs fewer labels. */
        SHORTER_REPAIRS,
        /** A repair avoids less than was asked: the link, but not the next router or a shared risk. */
        LINK_PROTECTION,
        /** A group has fewer buckets. */
        BUCKETS,
        /** A leg was left out of a group. */
        LEGS,
        /** A path is not monitored, and is left out where another remains. */
        BFD_SESSIONS,
        /** A group was replaced by its first leg. */
        GROUPS,
        /** A repair was left out. */
        GAPS
    }

    private final Map<Kind, Integer> counts = new EnumMap<>(Kind.class);

    public void add(Kind kind, int count) {
        if (count > 0) {
            counts.merge(kind, count, Integer::sum);
        }
    }

    /** Adds the counts that {@link #figure} gave, if this is such a figure. */
    public void addFigure(@Nullable Object figure) {
        if (figure instanceof Map<?, ?> byKey) {
            for (Kind kind : Kind.values()) {
                add(kind, byKey.get(key(kind)) instanceof Number count ? count.intValue() : 0);
            }
        }
    }

    /** The kinds that happened, each with its count. */
    public Map<String, Object> figure() {
        Map<String, Object> figure = new LinkedHashMap<>();
        counts.forEach((kind, count) -> figure.put(key(kind), count));
        return figure;
    }

    private static String key(Kind kind) {
        return kind.name().toLowerCase(Locale.ROOT);
    }
}
