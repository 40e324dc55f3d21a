package dev.switchback.control.config;

import dev.switchback.control.plan.InputException;
import java.util.function.Consumer;

/** Cuts the list that {@code ip -j} prints into its entries, a line at a time, so that it is never held whole. */
final class JsonEntries {
    private static final int MAX_ENTRY_CHARS = 1 << 22;

    private final StringBuilder entry = new StringBuilder();
    private int depth;
    private boolean inString;

    /** Whether a list has begun and not ended. */
    boolean isOpen() {
        return depth > 0;
    }

    /** Reads on from a place in a line, and returns the place after the list's end, or the line's length. */
    int read(String line, int from, Consumer<String> entries) {
        int at = from;
        while (at < line.length()) {
            char c = line.charAt(at++);
            boolean opens = !inString && (c == '[' || c == '{');
            boolean closes = !inString && (c == ']' || c == '}');
            depth += opens ? 1 : 0;
            if (depth > 1) {
                entry.append(c);
            }
            if (inString && c == '\\' && at < line.length()) {
                entry.append(line.charAt(at++));
            } else if (c == '"') {
                inString = !inString;
            }
            if (closes && close(entries)) {
                break;
            }
        }
        if (entry.length() > MAX_ENTRY_CHARS) {
            throw new InputException("a JSON entry is longer than the limit of 4 MiB", "Check that its braces close");
        }
        return at;
    }

    /** Returns whether the list has ended. */
    private boolean close(Consumer<String> entries) {
        if (--depth == 1) {
            entries.accept(entry.toString());
            entry.setLength(0);
        }
        return depth == 0;
    }
}
