package dev.switchback.control.internal.json;

import com.fasterxml.jackson.annotation.JsonSetter;
import com.fasterxml.jackson.annotation.Nulls;
import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.StreamReadFeature;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.PropertyNamingStrategies;
import com.fasterxml.jackson.databind.json.JsonMapper;

/**
 * The mappers that turn records into JSON and back. They are shared and thread-safe, so never configure one: vary it
 * through its {@code reader()} or {@code writer()}. A module that uses them declares jackson-databind itself.
 */
public final class JsonMappers {
    /** Writes and reads keys as the Java names are spelt. */
    public static final ObjectMapper CAMEL_CASE = new JsonMapper();

    /** Writes and reads keys in snake case, as {@code --json} prints them, and skips keys that it does not know. */
    public static final ObjectMapper SNAKE_CASE = snakeCase(Long.MAX_VALUE).build();

    /** Like {@link #SNAKE_CASE}, but refuses unknown or repeated keys, nulls in lists, and text after the value. */
    public static final ObjectMapper STRICT = snakeCase(Long.MAX_VALUE)
            .enable(StreamReadFeature.STRICT_DUPLICATE_DETECTION)
            .enable(DeserializationFeature.FAIL_ON_UNKNOWN_PROPERTIES, DeserializationFeature.FAIL_ON_TRAILING_TOKENS)
            .defaultSetterInfo(JsonSetter.Value.forContentNulls(Nulls.FAIL))
            .build();

    private JsonMappers() {}

    /** Starts a mapper like {@link #SNAKE_CASE} that refuses a document of more than {@code maxTokens} tokens. */
    public static JsonMapper.Builder snakeCase(long maxTokens) {
        StreamReadConstraints limits =
                StreamReadConstraints.builder().maxTokenCount(maxTokens).build();
        return JsonMapper.builder(
                        JsonFactory.builder().streamReadConstraints(limits).build())
                .propertyNamingStrategy(PropertyNamingStrategies.SNAKE_CASE)
                .disable(DeserializationFeature.FAIL_ON_UNKNOWN_PROPERTIES);
    }
}
