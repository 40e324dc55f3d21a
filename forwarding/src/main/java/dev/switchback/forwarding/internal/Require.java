package dev.switchback.forwarding.internal;

/** Turns a caller's mistake into an exception that names the value. */
public final class Require {
    private Require() {}

    /** Returns {@code value} if it lies from {@code min} to {@code max}, both included. */
    public static int range(String what, int value, int min, int max) {
        if (value < min || value > max) {
            throw outside(what, value, min, max);
        }
        return value;
    }

    /** Returns {@code value} if it lies from {@code min} to {@code max}, both included. */
    public static long range(String what, long value, long min, long max) {
        if (value < min || value > max) {
            throw outside(what, value, min, max);
        }
        return value;
    }

    /** As {@link #range}, for a value that must be below a setting of the router, which the message names. */
    public static int below(String what, int value, int min, int limit, String setting) {
        if (value >= limit) {
            throw pastSetting(what + " is " + value + ", but must be below " + limit, setting);
        }
        return range(what, value, min, limit - 1);
    }

    /** Throws if a value exceeds a setting of the router, which the message names. */
    public static void atMost(String what, int value, int max, String setting) {
        if (value > max) {
            throw pastSetting(what + " is " + value + ", but must be at most " + max, setting);
        }
    }

    private static IllegalArgumentException pastSetting(String fault, String setting) {
        return new IllegalArgumentException(fault + "; to allow more, raise " + setting + " in the RouterConfig");
    }

    private static IllegalArgumentException outside(String what, long value, long min, long max) {
        return new IllegalArgumentException(what + " is " + value + ", but must be from " + min + " to " + max);
    }
}
