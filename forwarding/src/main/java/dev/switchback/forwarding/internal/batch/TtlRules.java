package dev.switchback.forwarding.internal.batch;

import dev.switchback.forwarding.internal.table.EngineSettings;
import dev.switchback.forwarding.packet.internal.Mpls;

/**
 * The three TTL models of RFC 3443, as the rules in which they differ. "Bits" are a label's class, bottom bit and TTL.
 * "Label bits" are two of those in a long: the lowest new label's in the low half, and any other's in the high half.
 */
public final class TtlRules {
    private static final long BOTH_HALVES = 1L << Integer.SIZE | 1;
    private static final long UPPER_BOTTOM = (long) Mpls.BOTTOM << Integer.SIZE;
    private static final long UPPER_TTL = (long) Mpls.MAX_TTL << Integer.SIZE;

    /** Whether a pop gives its label's TTL to the header beneath. */
    public final boolean popsHandDownTtl;

    /** Whether a router that pops a label and sends the packet on pays with the TTL of the header beneath. */
    public final boolean lastPopActsAsEgress;

    private final long keptOnLabel;
    private final long setOnLabel;
    private final long keptOnIp;
    private final long setOnIp;

    public TtlRules(EngineSettings settings) {
        popsHandDownTtl = settings.uniform();
        lastPopActsAsEgress = settings.pipe();
        long lostTtls = settings.uniform() ? 0 : Mpls.MAX_TTL * BOTH_HALVES;
        long fixedTtls = lostTtls & (settings.pipeTtl() * BOTH_HALVES);
        keptOnLabel = ~(UPPER_BOTTOM | (lostTtls & UPPER_TTL));
        setOnLabel = fixedTtls & UPPER_TTL;
        keptOnIp = ~lostTtls;
        setOnIp = fixedTtls | Mpls.BOTTOM;
    }

    /** The label bits of labels that replace one with these bits. The lowest takes its TTL; the others are pushed. */
    public long onLabel(long bits) {
        return ((bits * BOTH_HALVES) & keptOnLabel) | setOnLabel;
    }

    /** The label bits of labels that are pushed on an IP header whose class and TTL are in these bits. */
    public long onIp(int classAndTtl) {
        return ((Integer.toUnsignedLong(classAndTtl) * BOTH_HALVES) & keptOnIp) | setOnIp;
    }

    /** The label bits of labels that all inherit these bits, as those of a bypass do in every model. */
    public static long inherited(int bits) {
        return (bits * BOTH_HALVES) & ~UPPER_BOTTOM;
    }

    /** The label bits of labels that are pushed on others which have these. */
    public static long above(long labelBits) {
        long upper = labelBits >>> Integer.SIZE;
        return upper | Long.rotateLeft(upper, Integer.SIZE);
    }
}
