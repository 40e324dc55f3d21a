package dev.switchback.forwarding.hash.internal;

/** A table-driven CRC that takes bits least significant first, over words in network byte order. */
final class ReflectedCrc {
    private final int[] table = new int[256];

    ReflectedCrc(int reflectedPolynomial) {
        for (int value = 0; value < table.length; value++) {
            int crc = value;
            for (int bit = 0; bit < 8; bit++) {
                crc = crc >>> 1 ^ (crc & 1) * reflectedPolynomial;
            }
            table[value] = crc;
        }
    }

    int update(int initial, int[] key, int words) {
        int crc = initial;
        for (int i = 0; i < words; i++) {
            crc ^= Integer.reverseBytes(key[i]);
            for (int b = 0; b < Integer.BYTES; b++) {
                crc = crc >>> 8 ^ table[crc & 0xFF];
            }
        }
        return crc;
    }
}
