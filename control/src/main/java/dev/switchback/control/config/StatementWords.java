package dev.switchback.control.config;

import dev.switchback.control.internal.subnet.Subnet;
import dev.switchback.control.internal.text.Spelling;
import dev.switchback.control.plan.InputException;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** The words of one statement, taken from left to right. */
final class StatementWords {
    private static final Pattern MAC = Pattern.compile("\\p{XDigit}{1,2}(?:[:-]\\p{XDigit}{1,2}){5}");

    private final List<String> words;
    private final int line;
    private int next;

    StatementWords(List<String> words, int line) {
        this.words = words;
        this.line = line;
    }

    int line() {
        return line;
    }

    boolean more() {
        return next < words.size();
    }

    /** The next word, left in place; empty at the end. */
    String peek() {
        return peek(0);
    }

    String peek(int ahead) {
        return next + ahead < words.size() ? words.get(next + ahead) : "";
    }

    List<String> rest() {
        return words.subList(next, words.size());
    }

    String take(String what) {
        if (!more()) {
            throw new InputException(
                    "the line ends after " + Spelling.quote(words.get(next - 1)), "Add " + what + " there");
        }
        return words.get(next++);
    }

    /** Takes a word from further on, leaving those before it. */
    String takeAt(int ahead, String what) {
        if (next + ahead < words.size()) {
            words.add(next, words.remove(next + ahead));
        } else {
            next = words.size();
        }
        return take(what);
    }

    /** Takes the next word if it is this one. */
    boolean skip(String word) {
        boolean found = peek().equals(word);
        next += found ? 1 : 0;
        return found;
    }

    /** Takes a word that begins one of these. As in iproute2, the first that fits wins. */
    String takeOneOf(String what, String... choices) {
        String word = take(what);
        return expand(word, choices)
                .orElseThrow(() -> new InputException(
                        Spelling.quote(word) + " is not " + what, "Use one of " + String.join(", ", choices)));
    }

    int takeNumber(String what, int least, int most) {
        return (int) integer(take(what), what, least, most);
    }

    long takeUnsigned(String what) {
        return integer(take(what), what, 0, 0xffff_ffffL);
    }

    /** Takes an address or a prefix, whose length may be written as an IPv4 mask. */
    Subnet takeSubnet(String what) {
        return subnet(take(what));
    }

    void skipRest() {
        next = words.size();
    }

    static Subnet subnet(String word) {
        int slash = word.indexOf('/');
        if (slash > 0 && word.indexOf('.', slash) > 0) {
            int mask = (int) (Subnet.parse(word.substring(slash + 1)).high() >>> 32);
            if (Integer.bitCount(mask) == Integer.numberOfLeadingZeros(~mask)) {
                return Subnet.parse(word.substring(0, slash + 1) + Integer.bitCount(mask));
            }
        }
        return Subnet.parse(word);
    }

    /** As iproute2 reads a number: like {@link #number}, but octal after a leading 0. */
    static long integer(String word, String what, long least, long most) {
        boolean octal = word.length() > 1 && word.length() < 20 && word.charAt(0) == '0' && word.matches("[0-7]+");
        return number(octal ? Long.toString(Long.parseLong(word, 8)) : word, what, least, most);
    }

    String takeMac() {
        String word = take("a MAC address");
        if (!isMac(word)) {
            throw new InputException(
                    Spelling.quote(word) + " is not a MAC address", "Write six bytes, as in 02:00:00:00:00:10");
        }
        return Arrays.stream(word.toLowerCase(Locale.ROOT).split("[:-]", -1))
                .map(digits -> digits.length() == 1 ? "0" + digits : digits)
                .collect(Collectors.joining(":"));
    }

    static boolean isMac(String word) {
        return MAC.matcher(word).matches();
    }

    static Optional<String> expand(String word, String... choices) {
        for (String choice : choices) {
            if (!word.isEmpty() && choice.startsWith(word)) {
                return Optional.of(choice);
            }
        }
        return Optional.empty();
    }

    /** Decimal, or hexadecimal after {@code 0x}. */
    static long number(String word, String what, long least, long most) {
        long value;
        try {
            value = word.startsWith("0x") ? Long.parseLong(word.substring(2), 16) : Long.parseLong(word);
        } catch (NumberFormatException e) {
            value = -1;
        }
        if (value < least || value > most) {
            throw new InputException(
                    Spelling.quote(word) + " is not " + what, "Give a whole number from " + least + " to " + most);
        }
        return value;
    }

    static InputException unknown(String word, String where, Collection<String> known) {
        return new InputException(
                Spelling.quote(word) + " is not understood in " + where,
                "The nearest keyword is "
                        + Spelling.nearest(word, new TreeSet<>(known)).orElse("none"));
    }
}
