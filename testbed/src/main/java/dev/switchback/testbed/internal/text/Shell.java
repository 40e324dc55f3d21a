package dev.switchback.testbed.internal.text;

import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Command lines for a POSIX shell in which every word stays one word, whatever it holds. */
public final class Shell {
    private static final Pattern PLAIN = Pattern.compile("[A-Za-z0-9_/.:@%+,-][A-Za-z0-9_/.:@%+,=-]*");

    private Shell() {}

    public static String line(List<String> words) {
        return words.stream().map(Shell::word).collect(Collectors.joining(" "));
    }

    /** A command with more arguments. */
    public static String line(List<String> command, List<String> arguments) {
        return line(Stream.concat(command.stream(), arguments.stream()).toList());
    }

    public static String word(String text) {
        return PLAIN.matcher(text).matches() ? text : "'" + text.replace("'", "'\\''") + "'";
    }
}
