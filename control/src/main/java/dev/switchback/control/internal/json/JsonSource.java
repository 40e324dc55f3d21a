package dev.switchback.control.internal.json;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.StreamReadFeature;
import com.fasterxml.jackson.core.exc.StreamConstraintsException;
import com.fasterxml.jackson.core.io.JsonEOFException;
import dev.switchback.control.internal.io.TextFiles;
import dev.switchback.control.internal.text.Spelling;
import dev.switchback.control.plan.InputException;
import java.io.CharConversionException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** One JSON document as a stream of tokens, within limits of size and nesting, with every fault told by its line. */
public final class JsonSource {
    static final int MAX_DEPTH = 32;
    static final int MAX_TEXT = 1 << 20;
    static final int MAX_ENTRIES = 4_000_000;
    private static final JsonFactory FACTORY = JsonFactory.builder()
            .enable(StreamReadFeature.STRICT_DUPLICATE_DETECTION)
            .enable(StreamReadFeature.USE_FAST_DOUBLE_PARSER)
            .streamReadConstraints(
                    StreamReadConstraints.builder().maxStringLength(MAX_TEXT).build())
            .build();

    final Path file;
    final JsonParser parser;

    private JsonSource(Path file, JsonParser parser) {
        this.file = file;
        this.parser = parser;
    }

    /** Reads a file, plain or gzipped, of at most {@code limitMib} unpacked. */
    public static <T> T read(Path file, int limitMib, Function<JsonValue, T> reader) {
        try (InputStream in = TextFiles.open(file, limitMib)) {
            return read(file, in, reader);
        } catch (IOException e) {
            throw TextFiles.unreadable(file, e);
        }
    }

    /** Reads a stream; {@code file} is its name in messages. */
    public static <T> T read(Path file, InputStream in, Function<JsonValue, T> reader) {
        try (JsonParser parser = FACTORY.createParser(in)) {
            JsonSource source = new JsonSource(file, parser);
            if (source.next() == null) {
                throw new InputException(file, 0, "is empty", "Check that it is the right file");
            }
            T result = reader.apply(new JsonValue(source, "the file", false));
            if (parser.getParsingContext().inRoot() && source.next() != null) {
                throw new InputException(file, source.line(), "text follows the closing brace", "Remove it");
            }
            return result;
        } catch (IOException e) {
            throw explain(file, e);
        }
    }

    @Nullable
    JsonToken next() {
        try {
            JsonToken token = parser.nextToken();
            if (parser.getParsingContext().getNestingDepth() > MAX_DEPTH) {
                throw new InputException(
                        file, line(), "nests deeper than the limit of " + MAX_DEPTH, "Check that it is the right file");
            }
            if (parser.getParsingContext().getEntryCount() > MAX_ENTRIES) {
                throw new InputException(
                        file, line(), "a list has more entries than the limit of " + MAX_ENTRIES, "Use fewer");
            }
            return token;
        } catch (IOException e) {
            throw explain(e);
        }
    }

    int line() {
        return parser.currentTokenLocation().getLineNr();
    }

    InputException explain(IOException e) {
        return e instanceof StreamConstraintsException
                ? new InputException(
                        file,
                        parser.currentLocation().getLineNr(),
                        "a string, key or number is too long",
                        "Keep a string within " + MAX_TEXT + " characters, and the others short")
                : explain(file, e);
    }

    private static InputException explain(Path file, IOException e) {
        if (e instanceof CharConversionException) {
            return new InputException(file, 0, "is not text", "Save it as UTF-8");
        }
        if (!(e instanceof JsonProcessingException syntax)) {
            return TextFiles.unreadable(file, e);
        }
        int line = syntax.getLocation() == null ? 0 : syntax.getLocation().getLineNr();
        String message = String.valueOf(syntax.getOriginalMessage());
        if (e instanceof JsonEOFException || message.startsWith("Unexpected end-of-input")) {
            return new InputException(file, line, "ends in the middle of a value", "Check that it is whole");
        }
        if (message.startsWith("Invalid UTF-8")) {
            return new InputException(file, line, "is not UTF-8 text", "Save it as UTF-8");
        }
        if (message.startsWith("Duplicate field ")) {
            String key = message.substring("Duplicate field '".length(), message.length() - 1);
            return new InputException(file, line, "the key " + Spelling.quote(key) + " appears twice", "Keep one");
        }
        // Jackson's messages end in advice for programmers.
        String cause =
                message.replaceAll("\\p{Cc}", "?").split(": enable `| \\(not recognized| \\(for |, from `", 2)[0];
        return new InputException(
                file,
                line,
                "is not valid JSON: " + cause.substring(0, Math.min(cause.length(), 200)),
                "Check the commas, quotes and brackets there");
    }
}
