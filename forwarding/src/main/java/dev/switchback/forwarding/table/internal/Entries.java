package dev.switchback.forwarding.table.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * A flat table of {@link Word}s with their counters, indexed by label or by route. Indexes are not checked.
 *
 * <p>Each worker has its own {@link Bank}, so a packet costs one cache miss and no line is written by two workers. A
 * transaction edits a {@link #draft} in a second set of banks, made when first needed; the two sets then take turns,
 * and an entry's traffic is the sum over both.
 */
public final class Entries {
    private final Memory memory;
    private final Epochs epochs;
    private final int size;
    /** Shared with every draft. */
    private final List<Bank> allBanks;

    private final Bank[] banks;
    /** When workers were last told to leave the other set. */
    private long otherSetStamp = -1;

    /** A table whose first {@code emptyEntries} are empty, and the rest arbitrary until {@link #reset}. */
    public Entries(Memory memory, Epochs epochs, int workers, int size, int emptyEntries) {
        this(memory, epochs, size, new ArrayList<>(), new Bank[workers]);
        Arrays.setAll(banks, worker -> new Bank(memory, size, emptyEntries));
        allBanks.addAll(List.of(banks));
    }

    private Entries(Memory memory, Epochs epochs, int size, List<Bank> allBanks, Bank[] banks) {
        this.memory = memory;
        this.epochs = epochs;
        this.size = size;
        this.allBanks = allBanks;
        this.banks = banks;
    }

    /** Copies the first words to the other set of banks, once the bursts that began in that set have ended. */
    public Entries draft(int usedEntries) {
        while (!epochs.hasPassed(otherSetStamp)) {
            Thread.onSpinWait();
        }
        while (allBanks.size() < 2 * banks.length) {
            allBanks.add(new Bank(memory, size, usedEntries));
        }
        int first = allBanks.indexOf(banks[0]) == 0 ? banks.length : 0;
        Bank[] others = allBanks.subList(first, first + banks.length).toArray(Bank[]::new);
        for (Bank other : others) {
            other.copyWords(banks[0], usedEntries);
        }
        return new Entries(memory, epochs, size, allBanks, others);
    }

    /** Says that this draft has just replaced its original. */
    public void published() {
        otherSetStamp = epochs.advance();
    }

    public Bank bank(int worker) {
        return banks[worker];
    }

    /** For the writer. */
    public long get(int index) {
        return banks[0].get(index);
    }

    /** Publishes a word, and returns the one that it replaces. */
    public long setRelease(int index, long word) {
        long old = get(index);
        for (Bank bank : banks) {
            bank.setRelease(index, word);
        }
        return old;
    }

    /** Empties an entry that no worker can reach. */
    void reset(int index) {
        for (Bank bank : allBanks) {
            bank.reset(index);
        }
    }

    public long packets(int index) {
        return allBanks.stream().mapToLong(bank -> bank.packets(index)).sum();
    }

    public long bytes(int index) {
        return allBanks.stream().mapToLong(bank -> bank.bytes(index)).sum();
    }
}
