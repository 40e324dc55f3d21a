package dev.switchback.forwarding.internal.compiled;

import dev.switchback.forwarding.group.Preference;
import dev.switchback.forwarding.group.Selection;
import dev.switchback.forwarding.internal.memory.Epochs;
import dev.switchback.forwarding.internal.memory.Memory;
import dev.switchback.forwarding.internal.memory.Registry;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.IntStream;

/** Compiles preferences to {@link ChoiceTable}s, and shares equal ones. Workers call only {@link #preference}. */
public final class ChoiceTables {
    /** A packet that finds this many legs dead works the rest of its order out by {@link Selection}. */
    private static final int MAX_RANKS = 4;

    /** A rank costs the legs times the buckets to compile. Past this product, only the first is. */
    private static final long MAX_WORK_FOR_LATER_RANKS = 1 << 14;

    private final Memory memory;
    private final Epochs epochs;
    private final Selection selection;
    private final Map<Key, Shared> byKey = new HashMap<>();
    private final Registry<Shared> byId = new Registry<>();

    private record Key(Preference preference, int ranks) {}

    private static final class Shared {
        final Key key;
        long table;
        int uses;

        Shared(Key key) {
            this.key = key;
        }
    }

    public ChoiceTables(Memory memory, Epochs epochs, int maxLegs) {
        this.memory = memory;
        this.epochs = epochs;
        selection = new Selection(maxLegs);
    }

    /**
     * The table of a preference, with one more use.
     *
     * @param withLaterRanks whether it is worth the time to compile what follows a dead leg
     */
    public long acquire(Preference preference, boolean withLaterRanks) {
        boolean cheap = (long) preference.legs() * preference.buckets() <= MAX_WORK_FOR_LATER_RANKS;
        Shared shared = byKey.computeIfAbsent(
                new Key(preference, withLaterRanks && cheap ? Math.min(MAX_RANKS, preference.legs()) : 1),
                this::compile);
        shared.uses++;
        return shared.table;
    }

    /** Ends a use that has just been unlinked. */
    public void release(long table) {
        int id = ChoiceTable.id(table);
        Shared shared = byId.get(id);
        if (--shared.uses == 0) {
            byKey.remove(shared.key);
            epochs.defer(() -> {
                memory.free(table);
                byId.remove(id);
            });
        }
    }

    /** What a table was compiled from. */
    public Preference preference(long table) {
        return byId.get(ChoiceTable.id(table)).key.preference;
    }

    private Shared compile(Key key) {
        Preference preference = key.preference;
        char[][] legs = new char[key.ranks][preference.buckets()];
        fill(preference, legs, 0, IntStream.range(0, preference.buckets()).toArray(), new boolean[preference.legs()]);
        Shared shared = new Shared(key);
        shared.table = ChoiceTable.create(memory, byId.add(shared), legs);
        return shared;
    }

    /** Fills a rank and those after it, for buckets whose earlier legs are the {@code taken} ones. */
    private void fill(Preference preference, char[][] legs, int rank, int[] buckets, boolean[] taken) {
        selection.select(preference, leg -> !taken[leg]);
        char[] chosen = legs[rank];
        for (int bucket : buckets) {
            chosen[bucket] = (char) selection.legOf(bucket);
        }
        int[] same = new int[buckets.length];
        for (int leg = 0; leg < taken.length && rank + 1 < legs.length; leg++) {
            int count = 0;
            for (int bucket : buckets) {
                if (chosen[bucket] == leg) {
                    same[count++] = bucket;
                }
            }
            if (count > 0) {
                taken[leg] = true;
                fill(preference, legs, rank + 1, Arrays.copyOf(same, count), taken);
                taken[leg] = false;
            }
        }
    }
}
