package dev.switchback.forwarding;

import dev.switchback.forwarding.internal.compiled.TokenBucket;
import java.util.Arrays;

/**
 * A token bucket for the legs of one router, charged with each frame's length as it arrived. Every worker has an even
 * share of the rate and the whole burst size. Made by {@link Router#newRateLimit}, and compared by identity.
 */
public final class RateLimit {
    final RouterState owner;
    private final double bitsPerSecond;
    final TokenBucket[] byWorker;

    RateLimit(RouterState owner, double bitsPerSecond, long burstBytes) {
        this.owner = owner;
        this.bitsPerSecond = bitsPerSecond;
        int workers = owner.config.workers();
        byWorker = new TokenBucket[workers];
        Arrays.setAll(byWorker, worker -> new TokenBucket(bitsPerSecond / Byte.SIZE / workers, (double) burstBytes));
    }

    /** The rate over all workers. */
    public double bitsPerSecond() {
        return bitsPerSecond;
    }
}
