package dev.switchback.forwarding.hash;

import dev.switchback.forwarding.internal.Require;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A CRC of chosen header fields, as most forwarding chips hash. The fields are packed bit by bit in their order, each in
 * network order, and the last byte is padded with zeros. Immutable.
 */
public final class FieldCrcHash implements FrameHash {
    /** The most fields of one hash. */
    public static final int MAX_FIELDS = 64;

    private final List<String> fields;
    private final Crc crc;
    private final Select select;
    private final CrcTables ipv4;
    private final CrcTables ipv6;

    /** How a CRC names a bucket. */
    public enum Select {
        /** The CRC modulo the number of buckets. */
        MODULO,
        /** The CRC's range is cut into as many equal regions as there are buckets (RFC 2992). */
        THRESHOLD
    }

    /**
     * Makes the hash.
     *
     * @param fields from 1 to {@link #MAX_FIELDS} of these, with their widths in bits: {@code in_port} (16), {@code
     *     eth.src} and {@code eth.dst} (48), {@code vlan.id} (12), {@code mpls.label[N]} (20; the top label is 0), {@code
     *     ip.src} and {@code ip.dst} (128 for IPv6, and otherwise 32), {@code ip.proto} (8), {@code ipv6.flow} (20), {@code
     *     l4.src} and {@code l4.dst} (16)
     * @throws IllegalArgumentException for a field that is none of those
     */
    public FieldCrcHash(List<String> fields, Crc crc, Select select) {
        this.fields = List.copyOf(fields);
        this.crc = crc;
        this.select = Objects.requireNonNull(select, "select");
        Require.range("the number of fields", this.fields.size(), 1, MAX_FIELDS);
        ipv4 = new CrcTables(HashField.layout(this.fields, false), crc::of);
        ipv6 = new CrcTables(HashField.layout(this.fields, true), crc::of);
    }

    /** Returns a field's name, or throws {@link IllegalArgumentException} with the names that there are. */
    public static String checkField(String name) {
        HashField.layout(List.of(name), false);
        return name;
    }

    @Override
    public int hash(Fields frame) {
        return (frame.isIpv6() ? ipv6 : ipv4).of(frame);
    }

    @Override
    public int bucket(int hash, int buckets) {
        long value = Integer.toUnsignedLong(hash);
        return (int) (select == Select.MODULO ? value % buckets : (value * buckets) >>> crc.width());
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof FieldCrcHash that
                && fields.equals(that.fields)
                && crc.equals(that.crc)
                && select == that.select;
    }

    @Override
    public int hashCode() {
        return Objects.hash(fields, crc, select);
    }

    /** Every parameter, in a form that stays the same between releases. */
    @Override
    public String toString() {
        return List.of(fields, crc.width(), crc.poly(), crc.init(), crc.reflect(), crc.xorOut(), select)
                .toString();
    }
}
