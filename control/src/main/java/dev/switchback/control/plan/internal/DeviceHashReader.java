package dev.switchback.control.plan.internal;

import dev.switchback.control.internal.json.JsonValue;
import dev.switchback.control.internal.text.Spelling;
import dev.switchback.control.plan.Device;
import dev.switchback.forwarding.group.BucketFill;
import dev.switchback.forwarding.hash.Crc;
import dev.switchback.forwarding.hash.FieldCrcHash;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads the {@code hash} of a device file. */
final class DeviceHashReader {
    private static final List<String> KEYS =
            List.of("fields", "width", "poly", "init", "reflect", "xor_out", "select", "fill", "on_failure");
    private static final Pattern NUMBER = Pattern.compile("0[xX](\\p{XDigit}{1,15})|(0|[1-9]\\d{0,17})");

    private DeviceHashReader() {}

    static Device.Hash read(JsonValue hash) {
        hash.only(KEYS);
        JsonValue width = hash.get("width");
        int bits = width.integer();
        if (bits < 1 || bits > Integer.SIZE) {
            throw width.fault("'width' is " + bits, "Give the CRC's bits, from 1 to 32");
        }
        long poly = bits(hash.get("poly"), bits);
        if (poly == 0) {
            throw hash.get("poly").fault("'poly' is 0", "Give the CRC's polynomial, as in \"0x1021\"");
        }
        Crc crc = new Crc(
                bits,
                poly,
                hash.get("init", value -> bits(value, bits), 0L),
                hash.get("reflect", JsonValue::flag, false),
                hash.get("xor_out", value -> bits(value, bits), 0L));
        List<String> fields = hash.get("fields").list(DeviceHashReader::field);
        if (fields.isEmpty() || fields.size() > FieldCrcHash.MAX_FIELDS) {
            throw hash.get("fields")
                    .fault("'fields' has " + fields.size() + " fields", "Give 1 to " + FieldCrcHash.MAX_FIELDS);
        }
        return new Device.Hash(
                new FieldCrcHash(fields, crc, choice(hash, "select", FieldCrcHash.Select.values())),
                new BucketFill(
                        choice(hash, "fill", BucketFill.Order.values()),
                        choice(hash, "on_failure", BucketFill.OnFailure.values())));
    }

    private static String field(JsonValue field) {
        try {
            return FieldCrcHash.checkField(field.text());
        } catch (IllegalArgumentException e) {
            throw field.fault(String.valueOf(e.getMessage()), "Correct it");
        }
    }

    /** Digits with no {@code 0x} and a leading 0 are refused, since they could be meant as hexadecimal or octal. */
    private static long bits(JsonValue value, int width) {
        Matcher number = NUMBER.matcher(value.name());
        if (!number.matches()) {
            throw value.fault(
                    "'" + value.key() + "' is " + Spelling.quote(value.name()),
                    "Write it in decimal, or in hexadecimal after 0x");
        }
        long bits = number.group(1) != null ? Long.parseLong(number.group(1), 16) : Long.parseLong(number.group(2));
        if (bits >>> width != 0) {
            throw value.fault(
                    "'" + value.key() + "' has more than the " + width + " bits of 'width'",
                    value.key().equals("poly") ? "Leave out the polynomial's highest term" : "Correct one of them");
        }
        return bits;
    }

    /** The first constant is the default. */
    private static <E extends Enum<E>> E choice(JsonValue hash, String key, E[] constants) {
        JsonValue value = hash.find(key);
        List<String> names = Arrays.stream(constants)
                .map(constant -> constant.name().toLowerCase(Locale.ROOT).replace('_', '-'))
                .toList();
        if (value != null && !names.contains(value.text())) {
            throw value.fault("'" + key + "' is " + Spelling.quote(value.text()), "Use " + String.join(" or ", names));
        }
        return constants[value == null ? 0 : names.indexOf(value.text())];
    }
}
