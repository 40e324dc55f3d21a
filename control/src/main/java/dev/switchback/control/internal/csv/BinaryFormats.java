package dev.switchback.control.internal.csv;

import dev.switchback.control.plan.InputException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;

/** Names the binary files that are given in place of a table by mistake. */
final class BinaryFormats {
    private static final int SNIFFED_BYTES = 16;
    private static final String NO_LINKS = "It does not list links; give a table of them, or an IS-IS database";

    private record Format(Pattern start, String name, String remedy) {
        Format(String start, String name, String remedy) {
            this(Pattern.compile(start, Pattern.DOTALL), name, remedy);
        }
    }

    private static final List<Format> FORMATS = List.of(
            new Format(
                    "PK\\x03\\x04",
                    "a spreadsheet workbook (.xlsx, .ods) or a zip archive",
                    "Save the sheet as CSV, or unpack the archive"),
            new Format(
                    "\\xd0\\xcf\\x11\\xe0",
                    "an old Excel workbook (.xls), or one with a password",
                    "Save it as .xlsx with no password, or as CSV"),
            new Format(
                    "BZh[1-9]1AY|\\xfd7zXZ|\\x28\\xb5\\x2f\\xfd|7z\\xbc\\xaf",
                    "packed by bzip2, xz, zstd or 7-Zip",
                    "Unpack it; only gzip is read"),
            new Format("%PDF-", "a PDF document", "Give the table that it was made from"),
            new Format(
                    "[\\xd4\\x4d][\\xc3\\x3c]\\xb2\\xa1|\\xa1\\xb2[\\xc3\\x3c][\\xd4\\x4d]|\\n\\r\\r\\n.{4}[\\x1a\\x4d][\\x2b\\x3c]",
                    "a packet capture", NO_LINKS),
            // RFC 6396: a time, a type, a subtype and a length.
            new Format(
                    ".{4}\\x00[\\x0b-\\x0d\\x10\\x11\\x20\\x21\\x30\\x31]\\x00[\\x00-\\x0c]\\x00[\\x00-\\x08]",
                    "an MRT routing dump (RFC 6396)", NO_LINKS));

    private BinaryFormats() {}

    static void refuse(Path file, byte[] bytes) {
        String start = new String(bytes, 0, Math.min(bytes.length, SNIFFED_BYTES), StandardCharsets.ISO_8859_1);
        for (Format format : FORMATS) {
            if (format.start().matcher(start).lookingAt()) {
                throw new InputException(file, 0, "is " + format.name(), format.remedy());
            }
        }
    }
}
