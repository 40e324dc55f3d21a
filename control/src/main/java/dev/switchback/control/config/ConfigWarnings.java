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
        boolean fits = firstLineAndCount.size() < MAX_KINDS || firstLineAndCount.containsKey(text);
        firstLineAndCount
                .computeIfAbsent(fits ? text : "further warnings are left out", unused -> new int[] {line, 0})[1]++;
    }

    /** A line that Linux would answer with an error, and that changes nothing there or here. */
    void refusedByLinux(int line, String cause) {
        add(line, "Linux refuses this line, because " + cause + "; it is passed over");
    }

    ConfigWarnings copy() {
        ConfigWarnings copy = new ConfigWarnings(file);
        firstLineAndCount.forEach((text, seen) -> copy.firstLineAndCount.put(text, seen.clone()));
        return copy;
    }

    List<String> lines() {
        List<String> lines = new ArrayList<>();
        firstLineAndCount.forEach((text, seen) -> lines.add(file + (seen[0] > 0 ? ":" + seen[0] : "") + ": " + text
                + (seen[1] > 1 ? " (" + seen[1] + " times)" : "")));
        return lines;
    }
}
