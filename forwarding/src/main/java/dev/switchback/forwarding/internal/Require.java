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

    private static IllegalArgumentException outside(String what, long value, long min, long max) {
        return new IllegalArgumentException(what + " is " + value + ", but must be from " + min + " to " + max);
    }
}
