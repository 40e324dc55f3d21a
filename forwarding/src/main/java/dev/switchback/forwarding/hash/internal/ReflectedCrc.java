package dev.switchback.forwarding.hash.internal;

/** A table-driven CRC that takes bits least significant first, over words in network byte order, a word at a time. */
final class ReflectedCrc {
    private static final int BYTE_VALUES = 256;

    /** For each of a word's four bytes, what each value does to the register by the end of the word. */
    private final int[] table = new int[Integer.BYTES * BYTE_VALUES];

    ReflectedCrc(int reflectedPolynomial) {
        for (int index = 0; index < table.length; index++) {
            int crc = index % BYTE_VALUES;
            for (int bit = 0; bit < Integer.SIZE - index / BYTE_VALUES * Byte.SIZE; bit++) {
                crc = crc >>> 1 ^ (crc & 1) * reflectedPolynomial;
            }
            table[index] = crc;
        }
    }

    int update(int initial, int[] key, int words) {
        int crc = initial;
        for (int i = 0; i < words; i++) {
            int bytes = crc ^ Integer.reverseBytes(key[i]);
            crc = table[bytes & 0xFF]
                    ^ table[BYTE_VALUES + (bytes >>> 8 & 0xFF)]
                    ^ table[2 * BYTE_VALUES + (bytes >>> 16 & 0xFF)]
                    ^ table[3 * BYTE_VALUES + (bytes >>> 24)];
        }
        return crc;
    }
}
