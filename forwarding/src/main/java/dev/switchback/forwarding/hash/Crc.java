package dev.switchback.forwarding.hash;

import dev.switchback.forwarding.internal.Require;

/**
 * A cyclic redundancy check, by the parameters under which catalogues list it. Immutable.
 *
 * @param width its bits, from 1 to 32
 * @param poly the polynomial without its highest term, not reflected
 * @param init the register's first value, not reflected
 * @param reflect whether bytes enter with their lowest bit first, and the result is reflected
 * @param xorOut what is XOR-ed into the result
 */
public record Crc(int width, long poly, long init, boolean reflect, long xorOut) {
    /** Throws {@link IllegalArgumentException} if a value does not fit in the width, or the polynomial is 0. */
    public Crc {
        long largest = (1L << Require.range("a CRC's width", width, 1, Integer.SIZE)) - 1;
        Require.range("the polynomial, without its highest term,", poly, 1, largest);
        Require.range("the initial value", init, 0, largest);
        Require.range("the final XOR", xorOut, 0, largest);
    }

    /** The CRC of some bytes, computed bit by bit. That of the ASCII digits 1 to 9 is a catalogue's check value. */
    public long of(byte[] message) {
        long register = init;
        for (byte next : message) {
            for (int bit = 0; bit < Byte.SIZE; bit++) {
                long entering = next >> (reflect ? bit : Byte.SIZE - 1 - bit) & 1;
                long leaving = register >>> (width - 1);
                register = (register << 1 & (1L << width) - 1) ^ ((entering ^ leaving) * poly);
            }
        }
        return (reflect ? Long.reverse(register) >>> (Long.SIZE - width) : register) ^ xorOut;
    }
}
