package dev.switchback.control.internal.json;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.StreamWriteFeature;
import com.fasterxml.jackson.core.util.MinimalPrettyPrinter;
import java.io.IOException;
import java.io.OutputStream;
import java.math.BigDecimal;
import java.util.BitSet;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** Writes JSON for people and for diff: an entry to a line, and the same bytes on every JDK. */
public final class JsonOut {
    private static final JsonFactory FACTORY = JsonFactory.builder()
            .enable(StreamWriteFeature.USE_FAST_DOUBLE_WRITER)
            .build();
    private static final double EXACT_INTEGERS = 1e15;

    private final JsonGenerator json;
    private final Layout layout = new Layout();

    /** Writes one item. */
    public interface Writer<T> {
        void write(T item) throws IOException;
    }

    public JsonOut(OutputStream out) throws IOException {
        json = FACTORY.createGenerator(out).setPrettyPrinter(layout);
    }

    public void finish() throws IOException {
        json.writeRaw('\n');
        json.flush();
    }

    public JsonOut key(String key) throws IOException {
        json.writeFieldName(key);
        return this;
    }

    /** Opens an object that stays on one line. */
    public JsonOut open() throws IOException {
        json.writeStartObject();
        return this;
    }

    /** Opens an object with a line for each member. */
    public JsonOut openBlock() throws IOException {
        json.writeStartObject();
        layout.breakLines();
        return this;
    }

    public void close() throws IOException {
        json.writeEndObject();
    }

    /** A list with a line for each item. */
    public <T> void rows(String key, List<T> items, Writer<T> writer) throws IOException {
        json.writeArrayFieldStart(key);
        layout.breakLines();
        items(items, writer);
    }

    public <T> void rowsIfAny(String key, List<T> items, Writer<T> writer) throws IOException {
        if (!items.isEmpty()) {
            rows(key, items, writer);
        }
    }

    /** A list on one line. */
    public <T> void list(String key, List<T> items, Writer<T> writer) throws IOException {
        json.writeArrayFieldStart(key);
        items(items, writer);
    }

    public <T> void listIfAny(String key, List<T> items, Writer<T> writer) throws IOException {
        if (!items.isEmpty()) {
            list(key, items, writer);
        }
    }

    public void text(String text) throws IOException {
        json.writeString(text);
    }

    /** Leaves out a member that is null. */
    public JsonOut text(String key, @Nullable String text) throws IOException {
        if (text != null) {
            json.writeStringField(key, text);
        }
        return this;
    }

    public void number(double number) throws IOException {
        if (number == Math.rint(number) && Math.abs(number) < EXACT_INTEGERS) {
            json.writeNumber((long) number);
        } else {
            json.writeNumber(number);
        }
    }

    public JsonOut number(String key, double number) throws IOException {
        key(key).number(number);
        return this;
    }

    /** Leaves out a member that has its default. */
    public JsonOut number(String key, double number, double absent) throws IOException {
        return number == absent ? this : number(key, number);
    }

    public JsonOut flag(String key, boolean set) throws IOException {
        if (set) {
            json.writeBooleanField(key, true);
        }
        return this;
    }

    public JsonOut time(String key, long timeNs) throws IOException {
        return timeNs == 0
                ? this
                : text(key, BigDecimal.valueOf(timeNs, 6).stripTrailingZeros().toPlainString() + "ms");
    }

    /** Numbers, strings, booleans, lists and maps. Maps are sorted, since equal ones must give equal bytes. */
    public void plain(@Nullable Object value) throws IOException {
        if (value instanceof Map<?, ?> map) {
            json.writeStartObject();
            Map<String, @Nullable Object> sorted = new TreeMap<>();
            map.forEach((key, member) -> sorted.put(String.valueOf(key), member));
            for (Map.Entry<String, @Nullable Object> member : sorted.entrySet()) {
                key(member.getKey()).plain(member.getValue());
            }
            close();
        } else if (value instanceof Collection<?> items) {
            json.writeStartArray();
            items(items, this::plain);
        } else if (value == null || value instanceof Number || value instanceof Boolean) {
            json.writeObject(value);
        } else {
            text(value.toString());
        }
    }

    private <T> void items(Collection<T> items, Writer<T> writer) throws IOException {
        for (T item : items) {
            writer.write(item);
        }
        json.writeEndArray();
    }

    /** Breaks lines only inside the lists and objects that ask for it. */
    private static final class Layout extends MinimalPrettyPrinter {
        private static final long serialVersionUID = 1;
        private final BitSet blocks = new BitSet();
        private int depth;

        void breakLines() {
            blocks.set(depth);
        }

        @Override
        public void writeStartObject(JsonGenerator json) throws IOException {
            depth++;
            json.writeRaw('{');
        }

        @Override
        public void writeStartArray(JsonGenerator json) throws IOException {
            depth++;
            json.writeRaw('[');
        }

        @Override
        public void beforeObjectEntries(JsonGenerator json) throws IOException {
            beforeArrayValues(json);
        }

        @Override
        public void beforeArrayValues(JsonGenerator json) throws IOException {
            if (blocks.get(depth)) {
                newLine(json);
            }
        }

        @Override
        public void writeObjectFieldValueSeparator(JsonGenerator json) throws IOException {
            json.writeRaw(": ");
        }

        @Override
        public void writeObjectEntrySeparator(JsonGenerator json) throws IOException {
            writeArrayValueSeparator(json);
        }

        @Override
        public void writeArrayValueSeparator(JsonGenerator json) throws IOException {
            json.writeRaw(blocks.get(depth) ? "," : ", ");
            beforeArrayValues(json);
        }

        @Override
        public void writeEndObject(JsonGenerator json, int entries) throws IOException {
            end(json, entries, '}');
        }

        @Override
        public void writeEndArray(JsonGenerator json, int values) throws IOException {
            end(json, values, ']');
        }

        private void end(JsonGenerator json, int entries, char bracket) throws IOException {
            boolean block = blocks.get(depth);
            blocks.clear(depth--);
            if (block && entries > 0) {
                newLine(json);
            }
            json.writeRaw(bracket);
        }

        private void newLine(JsonGenerator json) throws IOException {
            json.writeRaw('\n');
            for (int level = blocks.cardinality(); level > 0; level--) {
                json.writeRaw("  ");
            }
        }
    }
}
