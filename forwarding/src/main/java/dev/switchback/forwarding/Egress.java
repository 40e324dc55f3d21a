package dev.switchback.forwarding;

import dev.switchback.forwarding.packet.internal.Ethernet;
import dev.switchback.forwarding.packet.internal.Wire;
import dev.switchback.forwarding.table.internal.HopTable;
import dev.switchback.forwarding.table.internal.Signals;
import dev.switchback.forwarding.table.internal.Word;

/** The last step of the fast paths: whether a leg's {@link Word} can take a packet now, and the Ethernet header. */
final class Egress {
    private Egress() {}

    static boolean canSend(long word, long hop, Signals signals, long packet, long end) {
        return Word.has(word, Word.HOP)
                && (!Word.has(word, Word.GUARDED) || signals.isUpPlain(Word.signal(word)))
                && HopTable.accepts(hop, (int) (end - packet) + Ethernet.BYTES);
    }

    /** Returns the frame's {@link Descriptor}. */
    static long send(long base, long hop, long packet, long end, int type) {
        long frame = packet - Ethernet.BYTES;
        HopTable.writeAddresses(hop, frame);
        Wire.put16(frame + Ethernet.TYPE, type);
        return Descriptor.forwarded(Descriptor.of(frame - base, end - frame), HopTable.port(hop));
    }
}
