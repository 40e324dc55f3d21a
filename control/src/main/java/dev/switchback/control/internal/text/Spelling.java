package dev.switchback.control.internal.text;

import java.text.Normalizer;
import java.util.Collection;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;

/** Compares names the way a person would, for lookups and for hints in messages. */
public final class Spelling {
    private static final int MAX_QUOTED_CHARS = 80;

    private Spelling() {}

    /** A name without the differences that nobody sees: letter case, outer spaces and Unicode composition. */
    public static String fold(String name) {
        return Normalizer.normalize(name, Normalizer.Form.NFKC).strip().toLowerCase(Locale.ROOT);
    }

    /** A user's text in quotes, on one line and of bounded length. */
    public static String quote(String text) {
        String shown = text.length() > MAX_QUOTED_CHARS ? text.substring(0, MAX_QUOTED_CHARS) + "..." : text;
        return "'" + shown.replaceAll("\\p{Cc}", "?") + "'";
    }

    /** The first of the known names that is fewest edits away. */
    public static Optional<String> nearest(String name, Collection<String> known) {
        String wanted = fold(quote(name));
        return known.stream()
                .map(other -> Map.entry(other, edits(wanted, fold(quote(other)))))
                .min(Map.Entry.comparingByValue())
                .map(Map.Entry::getKey);
    }

    private static int edits(String a, String b) {
        int[] row = IntStream.rangeClosed(0, b.length()).toArray();
        for (int i = 1; i <= a.length(); i++) {
            int diagonal = row[0];
            row[0] = i;
            for (int j = 1; j <= b.length(); j++) {
                int replace = diagonal + (a.charAt(i - 1) == b.charAt(j - 1) ? 0 : 1);
                diagonal = row[j];
                row[j] = Math.min(replace, Math.min(row[j], row[j - 1]) + 1);
            }
        }
        return row[b.length()];
    }
}
