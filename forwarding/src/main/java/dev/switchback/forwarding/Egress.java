package dev.switchback.forwarding;

import dev.switchback.forwarding.packet.internal.Ethernet;
import dev.switchback.forwarding.table.internal.HopTable;
import dev.switchback.forwarding.table.internal.Signals;
import dev.switchback.forwarding.table.internal.Word;

/** The last step of the fast paths: whether a leg's {@link Word} can take a packet now, and the Ethernet header. */
final class Egress {
    private final Signals signals;
    private final long hops;

    Egress(RouterState state) {
        signals = state.signals;
        hops = state.hops.tableBase();
    }

    /** The record of a leg's next hop. */
    long hop(long word) {
        return HopTable.record(hops, word);
    }

    boolean canSend(long word, long frameBytes) {
        return Word.isOwnSignalUp(word, signals) && HopTable.accepts(hop(word), (int) frameBytes);
    }

    /** Whether it is a leg, and surely not live. One whose next hop has any bypass may be. */
    boolean isDead(long word, Bypasses bypasses) {
        return Word.has(word, Word.HOP)
                && (!Word.isOwnSignalUp(word, signals)
                        || (!HopTable.isUp(hop(word)) && !bypasses.protects(Word.hop(word))));
    }

    /** Whether it is a leg that is live if its next hop has a live bypass, and only then. */
    boolean needsBypass(long word) {
        return Word.isOwnSignalUp(word, signals) && !HopTable.isUp(hop(word));
    }

    /** Returns the frame's {@link Descriptor}. */
    long send(long base, long word, long packet, long end, int type) {
        long frame = packet - Ethernet.BYTES;
        HopTable.writeHeader(hop(word), frame, type);
        return Descriptor.forwarded(Descriptor.of(frame - base, end - frame), HopTable.port(hop(word)));
    }
}
