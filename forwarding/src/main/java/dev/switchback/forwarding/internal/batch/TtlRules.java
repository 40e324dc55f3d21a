package dev.switchback.forwarding.internal.batch;

import dev.switchback.forwarding.internal.table.EngineSettings;
import dev.switchback.forwarding.packet.internal.Mpls;

/** The three TTL models of RFC 3443, as the rules in which they differ. "Bits" are a label's class, bottom bit and TTL. */
public final class TtlRules {
    /** Whether a pop gives its label's TTL to the header beneath. */
    public final boolean popsHandDownTtl;

    /** Whether a router that pops a label and sends the packet on pays with the TTL of the header beneath. */
    public final boolean lastPopActsAsEgress;

    private final int inheritedBits;
    private final int fixedTtl;

    TtlRules(EngineSettings settings) {
        popsHandDownTtl = settings.uniform();
        lastPopActsAsEgress = settings.pipe();
        inheritedBits = settings.uniform() ? -1 : ~Mpls.MAX_TTL;
        fixedTtl = settings.uniform() ? 0 : settings.pipeTtl();
    }

    /** The bits of a label that is pushed, given those that it would have if it replaced the header beneath. */
    public int pushedBits(int bits) {
        return (bits & inheritedBits) | fixedTtl;
    }

    /** The same for a label that is pushed on another. */
    public int upperBits(int bits) {
        return pushedBits(bits) & ~Mpls.BOTTOM;
    }

    /** The frames whose top header leaves with the TTL that their record carries from a popped label. */
    public long inheriting(Batch batch) {
        return popsHandDownTtl ? batch.popped : 0;
    }
}
