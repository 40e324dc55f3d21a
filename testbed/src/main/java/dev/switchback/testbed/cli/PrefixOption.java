package dev.switchback.testbed.cli;

import dev.switchback.planner.format.PrefixFiles;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The {@code --prefixes} option. */
final class PrefixOption {
    @Option(
            names = "--prefixes",
            paramLabel = "N|FILE",
            description = "Spread N service prefixes, or those of a file, over the routers that receive traffic.")
    @Nullable
    String value;

    /** The file that it names, if it does. */
    Stream<Path> file() {
        return Stream.ofNullable(value).filter(text -> !isCount(text)).map(Path::of);
    }

    List<String> prefixes() {
        if (value == null) {
            return List.of();
        }
        return isCount(value)
                ? PrefixFiles.generate(Long.parseLong(value.replaceAll("[,_]", "")))
                : PrefixFiles.read(Path.of(value));
    }

    private static boolean isCount(String text) {
        return text.matches("-?(\\d{1,18}|\\d{1,3}([,_]\\d{3}){1,5})");
    }
}
