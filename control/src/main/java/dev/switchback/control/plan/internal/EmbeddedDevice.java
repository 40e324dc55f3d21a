package dev.switchback.control.plan.internal;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.SerializationFeature;
import dev.switchback.control.internal.json.JsonMappers;
import dev.switchback.control.internal.json.JsonSource;
import dev.switchback.control.internal.json.JsonValue;
import dev.switchback.control.plan.Device;
import java.io.ByteArrayInputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The device of one node, which a plan keeps as the JSON of its file so that the plan needs no other file. */
public final class EmbeddedDevice {
    private static final String UNNAMED = "device";

    private EmbeddedDevice() {}

    /** A device's object as text. Equal objects give equal text. */
    public static String json(JsonValue device, String name) {
        Map<String, @Nullable Object> members = new TreeMap<>(Map.of("name", name));
        device.eachMember(member -> members.put(member.key(), member.plain()));
        try {
            return JsonMappers.CAMEL_CASE
                    .writer(SerializationFeature.ORDER_MAP_ENTRIES_BY_KEYS)
                    .writeValueAsString(members);
        } catch (JsonProcessingException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** The device that such text describes. Throws {@link dev.switchback.control.plan.InputException} if it is faulty. */
    public static Device read(String json) {
        return parse(json, root -> DeviceReader.read(root, UNNAMED));
    }

    /** Takes a node's device out of a plan file. */
    static String checked(JsonValue device) {
        String json = json(device, UNNAMED);
        device.located(() -> read(json));
        return json;
    }

    static @Nullable Object plain(String json) {
        return parse(json, root -> Optional.ofNullable(root.plain())).orElse(null);
    }

    private static <T> T parse(String json, Function<JsonValue, T> reader) {
        return JsonSource.read(
                Path.of(UNNAMED), new ByteArrayInputStream(json.getBytes(StandardCharsets.UTF_8)), reader);
    }
}
