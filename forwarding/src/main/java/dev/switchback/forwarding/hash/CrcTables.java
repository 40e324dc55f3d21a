package dev.switchback.forwarding.hash;

import java.util.List;
import java.util.function.ToLongFunction;

/**
 * A CRC over one layout of fields. A CRC of a fixed length is linear, so each byte of each field adds what a table says
 * to the CRC of zeros. No bits need packing, and no lookup waits for another.
 */
final class CrcTables {
    private static final int BYTE_VALUES = 256;

    private final HashField[] fields;
    private final int ofZeros;

    /** For each field in turn, and each of its bytes from the lowest: what each value changes in the CRC. */
    private final int[] changes;

    CrcTables(List<HashField> layout, ToLongFunction<byte[]> crc) {
        fields = layout.toArray(HashField[]::new);
        int keyBytes = bytes(layout.stream().mapToInt(HashField::bits).sum());
        ofZeros = (int) crc.applyAsLong(new byte[keyBytes]);
        changes = new int[layout.stream().mapToInt(field -> bytes(field.bits())).sum() * BYTE_VALUES];
        int table = 0;
        int end = 0;
        for (HashField field : fields) {
            end += field.bits();
            for (int bit = 0; bit < field.bits(); bit++) {
                byte[] key = new byte[keyBytes];
                int place = end - 1 - bit;
                key[place / Byte.SIZE] = (byte) (0x80 >>> place % Byte.SIZE);
                addBit(table + bit / Byte.SIZE * BYTE_VALUES, 1 << bit % Byte.SIZE, (int) crc.applyAsLong(key));
            }
            table += bytes(field.bits()) * BYTE_VALUES;
        }
    }

    private void addBit(int table, int mask, int ofThatBit) {
        for (int value = 0; value < BYTE_VALUES; value++) {
            changes[table + value] ^= (value & mask) == 0 ? 0 : ofThatBit ^ ofZeros;
        }
    }

    private static int bytes(int bits) {
        return (bits + Byte.SIZE - 1) / Byte.SIZE;
    }

    int of(FrameHash.Fields frame) {
        int crc = ofZeros;
        int table = 0;
        for (HashField field : fields) {
            long value = field.valueIn(frame);
            for (int left = field.bits(); left > 0; left -= Byte.SIZE) {
                crc ^= changes[table + ((int) value & 0xFF)];
                value >>>= Byte.SIZE;
                table += BYTE_VALUES;
            }
        }
        return crc;
    }
}
