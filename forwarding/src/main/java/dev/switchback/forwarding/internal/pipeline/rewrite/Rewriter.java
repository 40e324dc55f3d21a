package dev.switchback.forwarding.internal.pipeline.rewrite;

import dev.switchback.forwarding.internal.batch.Batch;
import dev.switchback.forwarding.internal.batch.FrameRecord;
import dev.switchback.forwarding.internal.batch.TopHeader;
import dev.switchback.forwarding.internal.batch.TtlRules;
import dev.switchback.forwarding.internal.burst.BurstFrames;
import dev.switchback.forwarding.internal.burst.Descriptor;
import dev.switchback.forwarding.internal.compiled.HopRecord;
import dev.switchback.forwarding.internal.compiled.LegRecord;
import dev.switchback.forwarding.internal.compiled.TargetWord;
import dev.switchback.forwarding.internal.table.EngineSettings;
import dev.switchback.forwarding.packet.internal.Ethernet;
import dev.switchback.forwarding.packet.internal.Ip;
import dev.switchback.forwarding.packet.internal.Ipv4;
import dev.switchback.forwarding.packet.internal.Ipv6;
import dev.switchback.forwarding.packet.internal.Mpls;
import dev.switchback.forwarding.packet.internal.Wire;

/**
 * The loops that rewrite most frames: those with one leg, or with one more in a nested group or a bypass. Each checks that
 * the leg is up and that the frame fits, and then writes the TTL, the labels and the next hop's Ethernet header. A frame
 * that it declines is untouched, and goes on to {@link ChainRewriter}.
 */
public final class Rewriter {
    private static final int MPLS = Wire.inMemory(Ethernet.MPLS);
    private static final int IPV4 = Wire.inMemory(Ethernet.IPV4);
    private static final int IPV6 = Wire.inMemory(Ethernet.IPV6);
    private static final int FOUR_LABELS_BYTES = 4 * Mpls.BYTES;

    /** The frames of a loop have one leg, and a TTL of their own. */
    private static final int PLAIN = 0;

    /** They have two legs. */
    private static final int PAIRED = 1;

    /** They leave with the TTL of a popped label. */
    private static final int INHERITING = 2;

    private final Batch batch;
    private final TtlRules rules;
    private final int maxStackBytes;

    /** A field, so that it takes no register in the loops that seldom change it. */
    private long declined;

    public Rewriter(EngineSettings settings, Batch batch, TtlRules rules) {
        this.batch = batch;
        this.rules = rules;
        maxStackBytes = settings.maxStackDepth() * Mpls.BYTES;
    }

    /** Returns those of the frames that it sent. */
    public long send(BurstFrames burst, int first, long frames) {
        long inheriting = rules.inheriting(batch);
        long paired = batch.paired;
        long candidates = frames & ~(batch.chained | (paired & inheriting));
        declined = 0;
        for (long rest = candidates; rest != 0; ) {
            long next = Long.lowestOneBit(rest);
            int mode = (rest & ~(paired | inheriting)) != 0 ? PLAIN : (paired & next) != 0 ? PAIRED : INHERITING;
            long alike = rest & (mode == PLAIN ? ~(paired | inheriting) : mode == PAIRED ? paired : inheriting);
            sendAlike(burst, first, alike, mode);
            rest &= ~alike;
        }
        return candidates & ~declined;
    }

    private void sendAlike(BurstFrames burst, int first, long frames, int mode) {
        long labelled = frames & ~(batch.ipv4 | batch.ipv6);
        if (labelled != 0) {
            sendLabelled(burst, first, labelled, mode);
        }
        if ((frames & batch.ipv4) != 0) {
            sendIp(burst, first, frames & batch.ipv4, mode, false);
        }
        if ((frames & batch.ipv6) != 0) {
            sendIp(burst, first, frames & batch.ipv6, mode, true);
        }
    }

    /** For legs that pop, on stacks of up to four labels. */
    private void sendLabelled(BurstFrames burst, int first, long frames, int mode) {
        long records = batch.records;
        for (long rest = frames; rest != 0; rest &= rest - 1) {
            long frame = Batch.first(records, rest);
            long word = FrameRecord.leg(frame, 0);
            long leg = TargetWord.record(word);
            long beneath = FrameRecord.top(frame) + Mpls.BYTES;
            long ownBytes = LegRecord.labelBytes(leg);
            long last = mode == PAIRED ? TargetWord.record(FrameRecord.leg(frame, 1)) : leg;
            long bytes = mode == PAIRED ? ownBytes + LegRecord.labelBytes(last) : ownBytes;
            if (!LegRecord.popsWithoutFlags(leg)
                    || !takes(last, FrameRecord.end(frame) - beneath + bytes)
                    || !staysShallow(beneath - Mpls.BYTES, FrameRecord.end(frame), bytes)) {
                declined |= Long.lowestOneBit(rest);
                continue;
            }
            int entry = Wire.i32(beneath - Mpls.BYTES);
            int bits = mode == INHERITING
                    ? Mpls.withTtl(entry & ~Mpls.LABEL_FIELD, FrameRecord.carriedTtl(frame))
                    : Mpls.bitsAfterHop(entry);
            int type = MPLS;
            if (ownBytes != 0) {
                push(frame, beneath, word, ownBytes, bits, bits, mode);
            } else if (mode == PAIRED || (type = popLast(rules, beneath, FrameRecord.end(frame), bits)) == 0) {
                declined |= Long.lowestOneBit(rest);
                continue;
            }
            burst.results[first + Long.numberOfTrailingZeros(rest)] =
                    send(LegRecord.hop(last), burst.address, beneath - bytes, FrameRecord.end(frame), type);
        }
    }

    private boolean staysShallow(long top, long end, long pushedBytes) {
        return top + FOUR_LABELS_BYTES <= end
                && Mpls.endsWithinFour(top)
                && pushedBytes <= maxStackBytes - (FOUR_LABELS_BYTES - Mpls.BYTES);
    }

    /** The penultimate hop's pop. Returns the exposed header's ethertype in memory order, or 0 to decline. */
    public static int popLast(TtlRules rules, long beneath, long end, int bits) {
        if (rules.lastPopActsAsEgress || TopHeader.faultBeneath(bits, beneath, end) != null) {
            return 0;
        }
        int type = !Mpls.isBottom(bits) ? MPLS : Ip.version(beneath) == 4 ? IPV4 : IPV6;
        if (rules.popsHandDownTtl && type != MPLS) {
            Ip.setTtl(beneath, Mpls.ttl(bits));
        } else if (rules.popsHandDownTtl) {
            Wire.put8(beneath + Mpls.BYTES - 1, Mpls.ttl(bits));
        }
        return type;
    }

    private void sendIp(BurstFrames burst, int first, long frames, int mode, boolean ipv6) {
        long records = batch.records;
        for (long rest = frames; rest != 0; rest &= rest - 1) {
            long frame = Batch.first(records, rest);
            long word = FrameRecord.leg(frame, 0);
            long leg = TargetWord.record(word);
            long ip = FrameRecord.top(frame);
            long ownBytes = LegRecord.labelBytes(leg);
            long last = mode == PAIRED ? TargetWord.record(FrameRecord.leg(frame, 1)) : leg;
            long bytes = mode == PAIRED ? ownBytes + LegRecord.labelBytes(last) : ownBytes;
            if (LegRecord.flags(leg) != 0
                    || !takes(last, FrameRecord.end(frame) - ip + bytes)
                    || (mode == PAIRED && bytes > maxStackBytes)) {
                declined |= Long.lowestOneBit(rest);
                continue;
            }
            int bits = mode == INHERITING ? inheritTtl(frame, ip) : ipv6 ? decrementIpv6(ip) : decrementIpv4(ip);
            push(frame, ip, word, ownBytes, bits, rules.pushedBits(bits), mode);
            burst.results[first + Long.numberOfTrailingZeros(rest)] = send(
                    LegRecord.hop(last),
                    burst.address,
                    ip - bytes,
                    FrameRecord.end(frame),
                    type(ipv6 ? IPV6 : IPV4, (int) bytes));
        }
    }

    /** This and the next two write an IP header's TTL, and return the bits of a label that took the header's place. */
    private static int decrementIpv4(long ip) {
        int ttlWord = Ipv4.decremented(Wire.le32(ip + Ipv4.TTL));
        Wire.putLe32(ip + Ipv4.TTL, ttlWord);
        return Mpls.entry(0, Ipv4.trafficClass(ip), true, ttlWord & 0xFF);
    }

    private static int decrementIpv6(long ip) {
        int limit = Wire.u8(ip + Ipv6.HOP_LIMIT) - 1;
        Wire.put8(ip + Ipv6.HOP_LIMIT, limit);
        return Mpls.entry(0, Ipv6.trafficClass(ip), true, limit);
    }

    private static int inheritTtl(long frame, long ip) {
        Ip.setTtl(ip, FrameRecord.carriedTtl(frame));
        return Mpls.entry(0, Ip.trafficClass(ip), true, FrameRecord.carriedTtl(frame));
    }

    /** Whether a leg goes straight to a next hop that is up, and that takes a packet of this length. */
    public static boolean takes(long leg, long packetBytes) {
        return LegRecord.doubtBit(leg) == 0 && packetBytes <= HopRecord.mtu(LegRecord.hop(leg));
    }

    /** Writes the labels of a frame's one or two legs in front of {@code at}. */
    private void push(long frame, long at, long word, long ownBytes, int bits, int lowestBits, int mode) {
        int upperBits = rules.upperBits(bits);
        LabelWriter.push(at, word, TargetWord.record(word), ownBytes, lowestBits, upperBits);
        if (mode == PAIRED) {
            int nextBits = ownBytes == 0 ? lowestBits : upperBits;
            if (!rules.popsHandDownTtl && FrameRecord.ownLegs(frame) == 1) {
                // A bypass inherits the top header's TTL in every model; in the uniform one, so does any label.
                nextBits = ownBytes == 0 ? bits : Wire.i32(at - ownBytes) & ~(Mpls.LABEL_FIELD | Mpls.BOTTOM);
                upperBits = nextBits & ~Mpls.BOTTOM;
            }
            long second = FrameRecord.leg(frame, 1);
            long leg = TargetWord.record(second);
            LabelWriter.push(at - ownBytes, second, leg, LegRecord.labelBytes(leg), nextBits, upperBits);
        }
    }

    /** The ethertype of a packet of some type after so many bytes of labels were pushed on it, without a branch. */
    static int type(int typeInMemory, int pushedBytes) {
        return MPLS ^ ((MPLS ^ typeInMemory) & (pushedBytes - 1) >> 31);
    }

    /** Writes the Ethernet header before a finished packet, and returns the frame's {@link Descriptor}. */
    public static long send(long hop, long base, long packet, long end, int typeInMemory) {
        long start = HopRecord.prependHeader(hop, packet, typeInMemory);
        return Descriptor.forwarded(Descriptor.of(start - base, end - start), HopRecord.port(hop));
    }
}
