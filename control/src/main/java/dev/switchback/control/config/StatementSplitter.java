package dev.switchback.control.config;

import dev.switchback.control.internal.io.TextFiles;
import dev.switchback.control.plan.InputException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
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
final class StatementSplitter {
    private static final Pattern PROMPT =
            Pattern.compile("(?:\\[?[\\w.-]{1,64}@[^#$]{1,200}[#$]|[\\w.-]{1,64}#|\\$)\\h");
    private static final Pattern MORE_PATHS = Pattern.compile("\\s*+nexthop\\h++(?!add|del|rep|show|list)");
    private static final int MAX_WORDS = 100_000;

    private final Path file;
    private final Consumer<StatementWords> sink;
    private final Matcher prompt = PROMPT.matcher("");
    private final Matcher morePaths = MORE_PATHS.matcher("");
    private List<String> words = new ArrayList<>();
    private int firstLine;
    private boolean continued;
    private String text = "";
    private int at;

    private StatementSplitter(Path file, Consumer<StatementWords> sink) {
        this.file = file;
        this.sink = sink;
    }

    static void forEach(Path file, InputStream in, Consumer<StatementWords> sink) throws IOException {
        StatementSplitter statements = new StatementSplitter(file, sink);
        TextFiles.eachLine(file, in, statements::read);
        statements.finish();
    }

    private void read(String line, int number) {
        text = line;
        at = 0;
        if (!continued && !text.isBlank() && !morePaths.reset(text).lookingAt()) {
            finish();
            at = prompt.reset(text).lookingAt() ? prompt.end() : 0;
        }
        continued = false;
        while (at < text.length() && text.charAt(at) != '#') {
            char c = text.charAt(at);
            if (c == '\\') {
                backslash();
            } else if (c == ';' || c == '&') {
                at++;
                finish();
            } else if (isSpace(c)) {
                at++;
            } else {
                add(word(), number);
            }
        }
    }

    /** Within a line, a backslash is where {@code ip -oneline} had a line end. */
    private void backslash() {
        do {
            at++;
        } while (at < text.length() && isSpace(text.charAt(at)));
        continued = at == text.length();
    }

    private String word() {
        int start = at;
        char first = text.charAt(at);
        int closing = first == '"' || first == '\'' ? text.indexOf(first, at + 1) : -1;
        if (closing >= 0) {
            at = closing + 1;
            return text.substring(start + 1, closing);
        }
        while (at < text.length() && !endsWord(text.charAt(at))) {
            at++;
        }
        return text.substring(start, at);
    }

    private void add(String word, int line) {
        firstLine = words.isEmpty() ? line : firstLine;
        if (words.size() == MAX_WORDS) {
            throw new InputException(
                    file, firstLine, "the statement has more than " + MAX_WORDS + " words", "Check that its lines end");
        }
        words.add(word);
    }

    private void finish() {
        if (!words.isEmpty()) {
            sink.accept(new StatementWords(words, firstLine));
            words = new ArrayList<>();
        }
    }

    private static boolean endsWord(char c) {
        return c == ';' || c == '&' || c == '\\' || isSpace(c);
    }

    private static boolean isSpace(char c) {
        return c == ' ' || c == '\t' || (c > 127 && (Character.isSpaceChar(c) || c == '\ufeff' || c == '\u200b'));
    }
}
