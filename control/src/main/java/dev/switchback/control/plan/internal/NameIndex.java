package dev.switchback.control.plan.internal;

import dev.switchback.control.internal.json.JsonValue;
import dev.switchback.control.internal.text.Spelling;
import java.util.LinkedHashMap;
import java.util.Map;

/** The names that a file has given to one kind of thing, each standing for its position. */
final class NameIndex {
    private final String kind;
    private final Map<String, Integer> positions = new LinkedHashMap<>();

    NameIndex(String kind) {
        this.kind = kind;
    }

    /** Gives the next position to a name. */
    String define(JsonValue name) {
        return define(name.name(), name);
    }

    String define(String name, JsonValue place) {
        if (positions.putIfAbsent(name, positions.size()) != null) {
            throw place.fault("a second " + kind + " is named " + Spelling.quote(name), "Rename one");
        }
        return name;
    }

    Integer find(JsonValue name) {
        Integer position = positions.get(name.name());
        if (position == null) {
            throw name.fault(
                    "no " + kind + " is named " + Spelling.quote(name.name()),
                    Spelling.nearest(name.name(), positions.keySet())
                            .map(near -> "The nearest is " + Spelling.quote(near))
                            .orElse("Define it"));
        }
        return position;
    }
}
