package dev.switchback.control.config;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** What was read but not honoured. Each kind is told once, at its first line, so that a full table stays quiet. */
final class ConfigWarnings {
    private static final int MAX_KINDS = 50;

    private final Path file;
    private final Map<String, int[]> firstLineAndCount = new LinkedHashMap<>();

    ConfigWarnings(Path file) {
        this.file = file;
    }

    void add(int line, String text) {
        if (firstLineAndCount.size() < MAX_KINDS || firstLineAndCount.containsKey(text)) {
            firstLineAndCount.computeIfAbsent(text, unused -> new int[] {line, 0})[1]++;
        }
    }

    List<String> lines() {
        List<String> lines = new ArrayList<>();
        firstLineAndCount.forEach((text, seen) ->
                lines.add(file + ":" + seen[0] + ": " + text + (seen[1] > 1 ? " (" + seen[1] + " times)" : "")));
        return lines;
    }
}
