package dev.switchback.forwarding.hash.internal;

import dev.switchback.forwarding.internal.Mix;
import dev.switchback.forwarding.packet.internal.Mpls;

/**
 * From a flow's hash to a bucket or an entropy label. The mixing is not linear, so two groups split the same flows
 * independently even under a CRC, whose seed alone would not achieve that.
 */
public final class Buckets {
    private Buckets() {}

    /** Joins a router's seed and a group's own salt. */
    public static int salt(int routerSeed, int groupSalt) {
        return Mix.mix(Mix.mix(routerSeed + 0x9E3779B9) + groupSalt);
    }

    /** The bucket, from 0 to {@code buckets - 1}, of a hash under a {@link #salt}. */
    public static int bucket(int hash, int salt, int buckets) {
        return Mix.scale(Mix.mix(hash ^ salt), buckets);
    }

    /** The entropy label of a hash, which is never a reserved label. */
    public static int entropyLabel(int hash, int routerSeed) {
        return Mpls.FIRST_UNRESERVED + bucket(hash, salt(routerSeed, -1), Mpls.LABEL_SPACE - Mpls.FIRST_UNRESERVED);
    }
}
