package dev.switchback.forwarding.internal.table;

import dev.switchback.forwarding.internal.compiled.VersionedWords;
import dev.switchback.forwarding.internal.memory.Memory;
import java.util.Arrays;

/**
 * A flat table of {@link TargetWord}s with their counters, indexed by label or by route. Indexes are not checked.
 *
 * <p>Each worker has its own {@link WorkerEntries}, so a packet costs one cache miss and no line is written by two workers.
 */
public final class Entries {
    private final VersionedWords words;
    private final WorkerEntries[] banks;

    /** A table whose first {@code emptyEntries} are empty, and the rest arbitrary until {@link #reset}. */
    public Entries(Memory memory, VersionedWords words, int workers, int size, int emptyEntries) {
        this.words = words;
        banks = new WorkerEntries[workers];
        Arrays.setAll(banks, worker -> new WorkerEntries(memory, size, emptyEntries));
    }

    public WorkerEntries bank(int worker) {
        return banks[worker];
    }

    /** For the editor. */
    public long get(int index) {
        return words.get(WorkerEntries.entry(banks[0].base(), index));
    }

    /** Replaces a word, and returns the old one. */
    public long set(int index, long word) {
        long old = get(index);
        if (old != word) {
            for (WorkerEntries bank : banks) {
                words.set(WorkerEntries.entry(bank.base(), index), word);
            }
        }
        return old;
    }

    /** Gives an entry that no worker can reach a word and empty counters. */
    void reset(int index, long word) {
        for (WorkerEntries bank : banks) {
            bank.reset(index, word);
        }
    }

    public long packets(int index) {
        return Arrays.stream(banks).mapToLong(bank -> bank.packets(index)).sum();
    }

    public long bytes(int index) {
        return Arrays.stream(banks).mapToLong(bank -> bank.bytes(index)).sum();
    }
}
