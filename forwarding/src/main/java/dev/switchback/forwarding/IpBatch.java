package dev.switchback.forwarding;

import dev.switchback.forwarding.group.Selection;
import dev.switchback.forwarding.packet.internal.Ethernet;
import dev.switchback.forwarding.table.internal.Bank;
import dev.switchback.forwarding.table.internal.GroupRecord;
import dev.switchback.forwarding.table.internal.Word;

/**
 * Takes sound IP packets of one family from their routes to their legs. One packet's work is a long chain of dependent
 * loads, so it is done in stages over a batch. A stage that misses the cache does nothing else: the shorter its loop,
 * the more packets' misses the processor overlaps.
 */
final class IpBatch {
    static final int CAPACITY = 256;

    /** Filled by the caller. */
    final int[] routes = new int[CAPACITY];

    private final RouterState state;
    private final int worker;
    private final IpEgress egress;
    /** Each frame's {@link Descriptor} without its padding, and with its index in the burst as the detail. */
    private final long[] frames = new long[CAPACITY];

    private final int[] lengths = new int[CAPACITY];
    private final int[] hashes = new int[CAPACITY];
    private final long[] targets = new long[CAPACITY];
    private final long[] legs = new long[CAPACITY];
    private final int[] unsent = new int[CAPACITY];

    IpBatch(RouterState state, int worker, IpEgress egress) {
        this.state = state;
        this.worker = worker;
        this.egress = egress;
    }

    /** Makes a burst's frame the batch's {@code k}th. */
    void set(int k, int index, long input, int packetBytes, int hash) {
        frames[k] = Descriptor.of(Descriptor.offset(input), packetBytes + Ethernet.BYTES) | index;
        lengths[k] = Descriptor.length(input);
        hashes[k] = hash;
    }

    /** The address of the {@code k}th IP header. */
    long packet(long base, int k) {
        return base + Descriptor.offset(frames[k]) + Ethernet.BYTES;
    }

    /** Returns how many frames it forwarded. */
    int forward(boolean ipv6, Burst burst, int size, Snapshot tables) {
        Bank bank = tables.routes().entries().bank(worker);
        fetchTargets(size, bank.base());
        chooseLegs(size);
        int declined = rewrite(ipv6, burst.address, burst.results, size);
        int left = declined == 0 ? 0 : retry(ipv6, burst, declined, tables.bypasses());
        count(size, bank);
        return size - left;
    }

    private void fetchTargets(int size, long entries) {
        for (int k = 0; k < size; k++) {
            targets[k] = Bank.wordPlain(Bank.entry(entries, routes[k]));
        }
    }

    private void chooseLegs(int size) {
        for (int k = 0; k < size; k++) {
            long word = targets[k];
            if (Word.has(word, Word.GROUP)) {
                long record = Word.record(word);
                word = GroupRecord.firstChoice(record);
                word = Word.has(word, Word.GROUP) ? GroupRecord.firstByBucket(record, word, hashes[k]) : word;
            }
            legs[k] = word;
        }
    }

    /** Lists the frames that their first choice's word cannot take, and returns how many. */
    private int rewrite(boolean ipv6, long base, long[] results, int size) {
        int declined = 0;
        for (int k = 0; k < size; k++) {
            long frame = frames[k];
            long word = legs[k];
            if (egress.canSend(frame, word)) {
                results[Descriptor.detail(frame)] = egress.send(ipv6, base, Descriptor.place(frame), word);
            } else {
                unsent[declined++] = k;
            }
        }
        return declined;
    }

    /** Returns how many of the listed frames stay pending. They count toward no route's entry. */
    private int retry(boolean ipv6, Burst burst, int declined, Bypasses bypasses) {
        int left = 0;
        for (int n = 0; n < declined; n++) {
            int k = unsent[n];
            long result = Descriptor.PENDING;
            if (Word.has(targets[k], Word.GROUP)) {
                result = legs[k] == Word.NONE
                        ? sendByRichLeg(ipv6, burst.address, k)
                        : sendBySecondChoice(ipv6, burst.address, k, bypasses);
            }
            burst.results[Descriptor.detail(frames[k])] = result;
            if (result == Descriptor.PENDING) {
                routes[k] = Tables.NO_ROUTE;
                left++;
            }
        }
        return left;
    }

    private long sendBySecondChoice(boolean ipv6, long base, int k, Bypasses bypasses) {
        long record = Word.record(targets[k]);
        long word = egress.isDead(legs[k], bypasses) ? GroupRecord.secondChoice(record) : Word.NONE;
        word = Word.has(word, Word.GROUP) ? GroupRecord.secondByBucket(record, word, hashes[k]) : word;
        return egress.canSend(frames[k], word)
                ? egress.send(ipv6, base, Descriptor.place(frames[k]), word)
                : Descriptor.PENDING;
    }

    private long sendByRichLeg(boolean ipv6, long base, int k) {
        InstalledGroup installed = state.groupOf(targets[k]);
        int leg = GroupRecord.onlyFirstLeg(installed.record);
        leg = leg == Selection.NONE ? GroupRecord.firstLeg(installed.record, hashes[k]) : leg;
        return leg == Selection.NONE
                ? Descriptor.PENDING
                : egress.pushStack(ipv6, base, Descriptor.place(frames[k]), installed.group.legs[leg], hashes[k]);
    }

    private void count(int size, Bank bank) {
        long entries = bank.base();
        for (int k = 0; k < size; k++) {
            bank.count(Bank.entry(entries, routes[k]), lengths[k]);
        }
    }
}
