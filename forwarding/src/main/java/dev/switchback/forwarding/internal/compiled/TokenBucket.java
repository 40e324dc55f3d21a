package dev.switchback.forwarding.internal.compiled;

/** One worker's tokens. It starts full, and gains nothing while time stands still or runs backwards. */
public final class TokenBucket {
    /** Tokens are kept in billionths, so that whole rates and times add up without rounding. */
    private static final double NS_PER_SECOND = 1e9;

    private final double perSecond;
    private final double capacity;
    private double level;
    private long filledAtNs;
    private boolean started;

    public TokenBucket(double perSecond, double burst) {
        this.perSecond = perSecond;
        this.capacity = burst * NS_PER_SECOND;
        this.level = capacity;
    }

    public boolean take(int tokens, long nowNs) {
        if (!started) {
            started = true;
            filledAtNs = nowNs;
        } else if (nowNs - filledAtNs > 0) {
            level = Math.min(capacity, level + (nowNs - filledAtNs) * perSecond);
            filledAtNs = nowNs;
        }
        if (level < tokens * NS_PER_SECOND) {
            return false;
        }
        level -= tokens * NS_PER_SECOND;
        return true;
    }
}
