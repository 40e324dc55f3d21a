package dev.switchback.control.plan.internal;

import dev.switchback.control.internal.json.JsonValue;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;

/**
 * Reads the members of a large object as they stream by, in any order. One that comes before a member that it refers to
 * waits in memory.
 */
final class JsonSections {
    private final Map<String, Section> sections = new LinkedHashMap<>();
    private final Set<String> done = new HashSet<>();
    private final Map<String, JsonValue> waiting = new HashMap<>();

    private record Section(boolean required, Consumer<JsonValue> reader, List<String> needs) {}

    /** Declares a member, after those that it needs. */
    JsonSections optional(String key, Consumer<JsonValue> reader, String... needs) {
        sections.put(key, new Section(false, reader, List.of(needs)));
        return this;
    }

    JsonSections required(String key, Consumer<JsonValue> reader, String... needs) {
        sections.put(key, new Section(true, reader, List.of(needs)));
        return this;
    }

    void read(JsonValue object) {
        object.eachMember(member -> {
            member.checkKey(sections.keySet());
            if (!ready(member.key())) {
                member.load();
            }
            waiting.put(member.key(), member);
            readWhatIsReady();
        });
        sections.forEach((key, section) -> {
            JsonValue member = waiting.remove(key);
            if (member != null) {
                section.reader.accept(member);
            } else if (section.required && !done.contains(key)) {
                throw object.missing(key);
            }
        });
    }

    private void readWhatIsReady() {
        sections.forEach((key, section) -> {
            JsonValue member = ready(key) ? waiting.remove(key) : null;
            if (member != null) {
                section.reader.accept(member);
                done.add(key);
            }
        });
    }

    private boolean ready(String key) {
        return done.containsAll(Objects.requireNonNull(sections.get(key)).needs);
    }
}
