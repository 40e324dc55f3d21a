package dev.switchback.testbed.replay;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import dev.switchback.control.internal.json.JsonMappers;
import dev.switchback.control.internal.text.Spelling;
import dev.switchback.control.plan.InputException;
import java.io.IOException;
import java.util.HexFormat;
import java.util.List;

/** One request to a {@link LockStepRouter}. Each accessor throws {@link InputException} for a value that does not fit. */
record ServeRequest(JsonNode json) {
    private static final String EXAMPLE = "Write one on each line, as in {\"op\": \"counters\"}";

    static ServeRequest parse(RequestLines line) {
        if (line.oversize) {
            throw new InputException(
                    "the line is longer than the limit of " + RequestLines.MAX_LINE_BYTES / 1024 + " KiB",
                    "Send less in one");
        }
        try {
            JsonNode json = JsonMappers.STRICT.readTree(line.buffer, line.offset, line.length);
            if (!json.isObject()) {
                throw new InputException("the line is not a JSON object", EXAMPLE);
            }
            return new ServeRequest(json);
        } catch (IOException e) {
            String place = e instanceof JsonProcessingException bad && bad.getLocation() != null
                    ? " at column " + bad.getLocation().getColumnNr()
                    : "";
            throw new InputException("the line is not valid JSON" + place, EXAMPLE);
        }
    }

    /** Refuses any key but {@code op}, {@code id} and these. */
    void only(List<String> keys) {
        json.fieldNames().forEachRemaining(key -> {
            if (!keys.contains(key) && !key.equals("op") && !key.equals("id")) {
                throw new InputException(
                        text("op") + " takes no " + Spelling.quote(key),
                        keys.isEmpty() ? "Leave it out" : "Its keys are " + String.join(", ", keys));
            }
        });
    }

    String text(String key) {
        if (!json.path(key).isTextual()) {
            throw new InputException("the request has no string " + Spelling.quote(key), "Add it");
        }
        return json.path(key).textValue();
    }

    boolean flag(String key) {
        if (json.has(key) && !json.path(key).isBoolean()) {
            throw new InputException(Spelling.quote(key) + " is not true or false", "Write it without quotes");
        }
        return json.path(key).asBoolean();
    }

    long count(String key, long most) {
        JsonNode value = json.path(key);
        if (!value.canConvertToExactIntegral()
                || !value.canConvertToLong()
                || value.asLong() < 0
                || value.asLong() > most) {
            throw new InputException(
                    "the request has no " + Spelling.quote(key) + " from 0 to " + most, "Give a whole number");
        }
        return value.asLong();
    }

    byte[] bytes(String key) {
        String digits = text(key);
        try {
            return HexFormat.of().parseHex(digits);
        } catch (IllegalArgumentException e) {
            throw new InputException(
                    Spelling.quote(key) + " is not hexadecimal",
                    "Give two digits for each byte, and nothing between them");
        }
    }
}
