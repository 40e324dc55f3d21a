package dev.switchback.forwarding.packet;

/** The numbers within addresses and prefixes. */
final class Decimal {
    private Decimal() {}

    /** The value of one to three ASCII digits, or -1 for anything else. */
    static int parseSmall(String text, int from, int to) {
        if (to <= from || to > from + 3) {
            return -1;
        }
        int value = 0;
        for (int at = from; at < to; at++) {
            char digit = text.charAt(at);
            if (digit < '0' || digit > '9') {
                return -1;
            }
            value = value * 10 + digit - '0';
        }
        return value;
    }
}
