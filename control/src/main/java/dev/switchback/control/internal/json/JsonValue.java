package dev.switchback.control.internal.json;

import com.fasterxml.jackson.core.JsonToken;
import dev.switchback.control.internal.text.Spelling;
import dev.switchback.control.internal.text.Units;
import dev.switchback.control.plan.InputException;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * A JSON value that knows its line. A list or an object stays in the stream until it is asked for: {@link #each} passes
 * over it without keeping it, and {@link #only} brings it into memory.
 */
public final class JsonValue {
    private final JsonSource source;
    private final String key;
    private final boolean element;
    private final int line;
    private final JsonToken kind;
    private final @Nullable Object scalar;
    private @Nullable List<JsonValue> children;

    /** The value at the source's present token; an {@code element} is one of the list named {@code key}. */
    JsonValue(JsonSource source, String key, boolean element) {
        this.source = source;
        this.key = key;
        this.element = element;
        line = source.line();
        kind = source.parser.currentToken();
        try {
            scalar = switch (kind) {
                case VALUE_STRING -> source.parser.getText();
                case VALUE_NUMBER_INT, VALUE_NUMBER_FLOAT -> source.parser.getNumberValue();
                case VALUE_TRUE, VALUE_FALSE -> kind == JsonToken.VALUE_TRUE;
                default -> null;
            };
        } catch (IOException e) {
            throw source.explain(e);
        }
    }

    public String key() {
        return key;
    }

    public int line() {
        return line;
    }

    public Path file() {
        return source.file;
    }

    public boolean isObject() {
        return kind == JsonToken.START_OBJECT;
    }

    public boolean is(String text) {
        return text.equals(scalar);
    }

    public InputException fault(String cause, String remedy) {
        return new InputException(source.file, line, cause, remedy);
    }

    /** Visits a list's elements. */
    public void each(Consumer<JsonValue> action) {
        expect(kind == JsonToken.START_ARRAY, "a list", "[ ... ]");
        visit(action);
    }

    /** Visits an object's members. */
    public void eachMember(Consumer<JsonValue> action) {
        expect(isObject(), "an object", "{ ... }");
        visit(action);
    }

    public <T> List<T> list(Function<JsonValue, T> reader) {
        List<T> items = new ArrayList<>();
        each(item -> items.add(reader.apply(item)));
        return items;
    }

    /** Loads an object, refusing any key but these. */
    public JsonValue only(List<String> keys) {
        expect(isObject(), "an object", "{ ... }");
        for (JsonValue member : load()) {
            member.checkKey(keys);
        }
        return this;
    }

    public void checkKey(Collection<String> keys) {
        if (!keys.contains(key)) {
            throw fault(
                    "the key " + Spelling.quote(key) + " is not known here",
                    "The nearest is "
                            + Spelling.quote(Spelling.nearest(key, keys).orElseThrow()));
        }
    }

    /** Takes a list or an object out of the stream, so that it can be read later. */
    public List<JsonValue> load() {
        if (children == null) {
            List<JsonValue> loaded = new ArrayList<>(kind.isStructStart() ? 4 : 0);
            visit(child -> {
                if (child.kind.isStructStart()) {
                    child.load();
                }
                loaded.add(child);
            });
            children = loaded;
        }
        return children;
    }

    /** Passes over the members of an object in the stream, up to one with any of these keys. */
    public @Nullable JsonValue seek(List<String> keys) {
        expect(isObject(), "an object", "{ ... }");
        for (JsonValue member = nextMember(); member != null; member = nextMember()) {
            member.skip();
            if (keys.contains(member.key)) {
                return member;
            }
        }
        return null;
    }

    private void skip() {
        visit(JsonValue::skip);
    }

    public @Nullable JsonValue find(String name) {
        for (JsonValue member : load()) {
            if (member.key.equals(name)) {
                return member.kind == JsonToken.VALUE_NULL ? null : member;
            }
        }
        return null;
    }

    public JsonValue get(String name) {
        JsonValue member = find(name);
        if (member == null) {
            throw missing(name);
        }
        return member;
    }

    public <T> T get(String name, Function<JsonValue, T> reader, T absent) {
        JsonValue member = find(name);
        return member == null ? absent : reader.apply(member);
    }

    public <T> @Nullable T find(String name, Function<JsonValue, T> reader) {
        JsonValue member = find(name);
        return member == null ? null : reader.apply(member);
    }

    /** A list that may be left out. */
    public <T> List<T> list(String name, Function<JsonValue, T> reader) {
        JsonValue member = find(name);
        return member == null ? List.of() : member.list(reader);
    }

    public InputException missing(String name) {
        return fault(describe() + " has no '" + name + "'", "Add it");
    }

    public String text() {
        expect(scalar instanceof String, "text", "\"text\", in double quotes");
        return String.valueOf(scalar);
    }

    /** Text, or a whole number, since people leave the quotes off an id. */
    public String name() {
        return kind == JsonToken.VALUE_NUMBER_INT ? String.valueOf(scalar) : text();
    }

    public boolean flag() {
        expect(scalar instanceof Boolean, "true or false", "true or false, without quotes");
        return kind == JsonToken.VALUE_TRUE;
    }

    public double number() {
        if (scalar instanceof Number number) {
            return number.doubleValue();
        }
        throw unexpected("a number", "a number, without quotes");
    }

    public int integer() {
        double number = number();
        expect(number == (int) number, "a whole number below 2^31", "one");
        return (int) number;
    }

    /** A rate with its unit, or a number of bit/s. */
    public double rateBps() {
        return scalar instanceof Number ? number() : parse(Units::rateBps);
    }

    /** A time with its unit, or a number of ms. */
    public long timeNs() {
        return located(() -> Units.timeNs(scalar instanceof Number ? scalar.toString() : text()));
    }

    /** A time as {@link #timeNs} takes it, but a number of ms stays exact. */
    public double timeMs() {
        return scalar instanceof Number ? number() : timeNs() / 1e6;
    }

    public <T> T parse(Function<String, T> parser) {
        String text = name();
        return located(() -> parser.apply(text));
    }

    /** Gives this value's line to a fault that has none. */
    public <T> T located(Supplier<T> work) {
        try {
            return work.get();
        } catch (InputException e) {
            throw String.valueOf(e.getMessage()).startsWith(source.file + ":") ? e : e.at(source.file, line);
        }
    }

    /** As numbers, strings, booleans, lists and maps. */
    public @Nullable Object plain() {
        if (isObject()) {
            Map<String, @Nullable Object> members = new LinkedHashMap<>();
            visit(member -> members.put(member.key, member.plain()));
            return Collections.unmodifiableMap(members);
        }
        if (kind == JsonToken.START_ARRAY) {
            List<@Nullable Object> items = new ArrayList<>();
            visit(item -> items.add(item.plain()));
            return Collections.unmodifiableList(items);
        }
        return scalar;
    }

    private void visit(Consumer<JsonValue> action) {
        if (children != null) {
            children.forEach(action);
        } else if (kind == JsonToken.START_ARRAY) {
            while (source.next() != JsonToken.END_ARRAY) {
                action.accept(new JsonValue(source, key, true));
            }
        } else if (isObject()) {
            for (JsonValue member = nextMember(); member != null; member = nextMember()) {
                action.accept(member);
            }
        }
    }

    private @Nullable JsonValue nextMember() {
        if (source.next() == JsonToken.END_OBJECT) {
            return null;
        }
        String name = source.parser.getParsingContext().getCurrentName();
        source.next();
        return new JsonValue(source, name, false);
    }

    private void expect(boolean holds, String wanted, String form) {
        if (!holds) {
            throw unexpected(wanted, form);
        }
    }

    private InputException unexpected(String wanted, String form) {
        String found =
                switch (kind) {
                    case START_OBJECT -> "an object";
                    case START_ARRAY -> "a list";
                    case VALUE_STRING -> "the text " + Spelling.quote(String.valueOf(scalar));
                    default -> Spelling.quote(String.valueOf(scalar));
                };
        return fault(describe() + " is " + found + ", not " + wanted, "Write " + form);
    }

    private String describe() {
        return element ? "an entry of " + Spelling.quote(key) : key.equals("the file") ? key : Spelling.quote(key);
    }
}
