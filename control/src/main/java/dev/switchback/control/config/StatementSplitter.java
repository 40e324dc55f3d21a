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
 * prints them. Prompts and colours are left out, and each entry of a JSON listing becomes the lines that it stands for.
 */
final class StatementSplitter {
    /** As in {@code root@r1:~# }, {@code [me@r1 ~]$ }, {@code r1:~# }, {@code / # }, {@code r1>} and {@code $ }. */
    private static final Pattern PROMPT = Pattern.compile("\\h*+(?:\\([\\w.:-]{1,64}\\)\\h?)?(?:"
            + "(?:\\[?[\\w.-]{1,64}@[^#$%]{1,200}[#$%]|[\\w.:~/-]{1,200}[#$%]|[~/][\\w./-]{0,200} [#$]|[$%])(?:\\h|$)"
            + "|[a-zA-Z][\\w.-]{0,63}>|[a-zA-Z][\\w.-]{0,63}#(?=ip\\h))");

    private static final Pattern MORE_PATHS =
            Pattern.compile("\\s*+(?:nh_info\\h|nexthop\\h++(?:via|dev|encap|as|weight|onlink|realms?)\\h)");
    private static final Pattern JSON_LIST = Pattern.compile("\\s*+\\[\\s*+(?:[{\\]]|$)");
    private static final Pattern COLOUR = Pattern.compile("\u001b\\[[\\d;?]*[a-zA-Z]");
    private static final int MAX_WORDS = 100_000;

    private final Path file;
    private final Consumer<StatementWords> sink;
    private final Matcher prompt = PROMPT.matcher("");
    private final Matcher morePaths = MORE_PATHS.matcher("");
    private final Matcher jsonList = JSON_LIST.matcher("");
    private final JsonEntries json = new JsonEntries();
    private final List<List<List<String>>> entries = new ArrayList<>();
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
        if (statements.json.isOpen()) {
            throw new InputException(file, 0, "ends within a JSON listing", "Paste all that ip -j printed");
        }
    }

    private void read(String line, int number) {
        text = line.indexOf('\u001b') < 0 ? line : COLOUR.matcher(line).replaceAll("");
        at = 0;
        if (json.isOpen() || jsonList.reset(text).lookingAt()) {
            finish();
            ConfigFile.atLine(
                    file, number, () -> at = json.read(text, 0, entry -> entries.add(JsonListing.lines(entry))));
            entries.forEach(lines -> lines.forEach(printed -> sink.accept(new StatementWords(printed, number))));
            entries.clear();
        }
        if (!continued && !text.isBlank() && !morePaths.reset(text).lookingAt()) {
            finish();
            at = mayHavePrompt() && prompt.reset(text).region(at, text.length()).lookingAt() ? prompt.end() : at;
        }
        readWords(number);
    }

    private void readWords(int number) {
        continued = false;
        while (at < text.length() && text.charAt(at) != '#') {
            char c = text.charAt(at);
            if (c == '\\') {
                backslash();
            } else if (c == ';' || (c == '&' && !isRedirection(at))) {
                at++;
                finish();
            } else if (isSpace(c)) {
                at++;
            } else {
                add(word(), number);
            }
        }
    }

    private boolean mayHavePrompt() {
        return text.indexOf('#') >= 0 || text.indexOf('$') >= 0 || text.indexOf('>') >= 0 || text.indexOf('%') >= 0;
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
        while (at < text.length() && (!endsWord(text.charAt(at)) || isRedirection(at))) {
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

    /** Whether the character here is the ampersand of {@code 2>&1} or {@code &>}. */
    private boolean isRedirection(int place) {
        return text.startsWith(">&", place - 1) || text.startsWith("&>", place);
    }

    private static boolean endsWord(char c) {
        return c == ';' || c == '&' || c == '\\' || isSpace(c);
    }

    private static boolean isSpace(char c) {
        return c == ' ' || c == '\t' || (c > 127 && (Character.isSpaceChar(c) || c == '\ufeff' || c == '\u200b'));
    }
}
