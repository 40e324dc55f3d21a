package dev.switchback.planner.format;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import dev.switchback.control.internal.csv.SourceText;
import dev.switchback.control.internal.text.Spelling;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Objects;

/** Parses JSON as Python and people write it: NaN, comments and trailing commas included. Nulls are left out. */
final class LenientJsonParser {
    private LenientJsonParser() {}

    /** The document's one top-level value. */
    static DocumentElement parse(SourceText source) {
        JsonFactory factory = JsonFactory.builder()
                .enable(JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS, JsonReadFeature.ALLOW_TRAILING_COMMA)
                .enable(JsonReadFeature.ALLOW_JAVA_COMMENTS, JsonReadFeature.ALLOW_SINGLE_QUOTES)
                .disable(JsonFactory.Feature.CANONICALIZE_FIELD_NAMES)
                .build();
        DocumentElement.Builder tree = new DocumentElement.Builder(source);
        try (JsonParser json = factory.createParser(source.text())) {
            for (JsonToken token = json.nextToken(); token != null; token = json.nextToken()) {
                int line = json.currentTokenLocation().getLineNr();
                if (tree.unclosed().isEmpty() && !tree.root().children().isEmpty()) {
                    throw source.error(line, "a second JSON value starts here", "Keep one to a file");
                }
                String name = Objects.requireNonNullElse(json.currentName(), "");
                if (token.isStructStart()) {
                    tree.open(name, line);
                } else if (token.isStructEnd()) {
                    tree.close("");
                } else if (token.isScalarValue() && token != JsonToken.VALUE_NULL) {
                    // An id that went through a float is still the same id.
                    String text = json.getText();
                    boolean whole = token == JsonToken.VALUE_NUMBER_FLOAT && text.endsWith(".0");
                    tree.leaf(name, line, whole ? text.substring(0, text.length() - 2) : text);
                }
            }
        } catch (JsonProcessingException e) {
            throw source.error(
                    e.getLocation() == null ? 0 : e.getLocation().getLineNr(),
                    "the JSON is malformed: " + Spelling.quote(e.getOriginalMessage()),
                    "Check its commas and brackets, and that the file is whole");
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return tree.root().first("").orElse(tree.root());
    }
}
