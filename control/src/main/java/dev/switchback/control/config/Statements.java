package dev.switchback.control.config;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Cuts text into statements as a shell would: quotes, comments, {@code ;}, {@code &&} and a backslash at the end of a
 * line. A line that starts with {@code nexthop via}, or the like, continues the route above it, as {@code ip route}
 * prints them.
 */
final class Statements {
    private static final Pattern PROMPT =
            Pattern.compile("(?:\\[?[\\w.-]{1,64}@[^#$\\n]{1,200}[#$]|[\\w.-]{1,64}#|\\$)\\h");
    private static final Pattern MORE_PATHS = Pattern.compile("\\s{0,200}nexthop\\h++(?!add|del|rep|show|list)");

    private final String text;
    private final Consumer<Words> sink;
    private final Matcher prompt;
    private final Matcher morePaths;
    private List<String> words = new ArrayList<>();
    private int at;
    private int line = 1;
    private int firstLine = 1;

    private Statements(String text, Consumer<Words> sink) {
        this.text = text;
        this.sink = sink;
        prompt = PROMPT.matcher(text);
        morePaths = MORE_PATHS.matcher(text);
    }

    static void forEach(String text, Consumer<Words> sink) {
        new Statements(text, sink).run();
    }

    private void run() {
        skipPrompt();
        while (at < text.length()) {
            char c = text.charAt(at);
            if (c == '\n') {
                newLine();
            } else if (c == '#') {
                at = endOfLine();
            } else if (c == '\\') {
                backslash();
            } else if (c == ';' || c == '&') {
                at++;
                finish();
            } else if (isSpace(c)) {
                at++;
            } else {
                word();
            }
        }
        finish();
    }

    private void newLine() {
        at++;
        line++;
        if (!morePaths.region(at, text.length()).lookingAt()) {
            finish();
            skipPrompt();
        }
    }

    private void skipPrompt() {
        if (prompt.region(at, text.length()).lookingAt()) {
            at = prompt.end();
        }
    }

    /** Within a line, a backslash is where {@code ip -oneline} had a line end. */
    private void backslash() {
        do {
            at++;
        } while (at < text.length() && isSpace(text.charAt(at)));
        if (text.startsWith("\n", at)) {
            at++;
            line++;
        }
    }

    private void word() {
        firstLine = words.isEmpty() ? line : firstLine;
        char first = text.charAt(at);
        int closing = first == '"' || first == '\'' ? closingQuote(first) : -1;
        if (closing >= 0) {
            words.add(text.substring(at + 1, closing));
            at = closing + 1;
            return;
        }
        int start = at;
        while (at < text.length() && !endsWord(text.charAt(at))) {
            at++;
        }
        words.add(text.substring(start, at));
    }

    private int closingQuote(char quote) {
        for (int i = at + 1; i < text.length() && text.charAt(i) != '\n'; i++) {
            if (text.charAt(i) == quote) {
                return i;
            }
        }
        return -1;
    }

    private int endOfLine() {
        int end = text.indexOf('\n', at);
        return end < 0 ? text.length() : end;
    }

    private void finish() {
        if (!words.isEmpty()) {
            sink.accept(new Words(words, firstLine));
            words = new ArrayList<>();
        }
    }

    private static boolean endsWord(char c) {
        return c == '\n' || c == ';' || c == '&' || c == '\\' || isSpace(c);
    }

    private static boolean isSpace(char c) {
        return c == ' ' || c == '\t' || (c > 127 && (Character.isSpaceChar(c) || c == '\ufeff' || c == '\u200b'));
    }
}
