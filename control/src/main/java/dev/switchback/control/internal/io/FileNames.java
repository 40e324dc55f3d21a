package dev.switchback.control.internal.io;

import java.nio.charset.StandardCharsets;
import java.util.Locale;

/** Names of ports, routers and users as names of files. */
public final class FileNames {
    private FileNames() {}

    /** The text with {@code %XX} for each byte that is not safe in a file name on every system. */
    public static String safe(String text) {
        StringBuilder name = new StringBuilder();
        for (byte b : text.getBytes(StandardCharsets.UTF_8)) {
            boolean safe = (b > 0 && Character.isLetterOrDigit(b))
                    || b == '_'
                    || (name.length() > 0 && "-.+@".indexOf(b) >= 0);
            name.append(safe ? Character.toString(b) : String.format(Locale.ROOT, "%%%02X", b));
        }
        return name.toString();
    }
}
