package dev.switchback.forwarding;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.net.URISyntaxException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.spi.ToolProvider;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/** Reads the engine's byte code, which shows a {@code synchronized} block where a class's signature does not. */
class EngineRulesTest {
    private static final Pattern LOCK = Pattern.compile("monitorenter| synchronized |java/util/concurrent/locks/");
    private static final Pattern THREAD_OR_CLOCK =
            Pattern.compile("System\\.(nanoTime|currentTimeMillis)|java/time/|Thread\\.(start|sleep)|Executor");
    private static final Pattern MUTABLE_STATIC = Pattern.compile("(?m)^  (\\w+ )?static (?!final )[^({]*;$");
    private static final Pattern UNCHECKED_ACCESS = Pattern.compile("org/agrona/UnsafeApi");
    private static final Map<String, String> ENGINE = new TreeMap<>();

    @BeforeAll
    static void disassemble() throws IOException, URISyntaxException {
        try (Stream<Path> files = Files.walk(Path.of(classFile(Router.class)).getParent())) {
            files.filter(file -> file.toString().endsWith(".class"))
                    .forEach(file ->
                            ENGINE.put(file.getFileName().toString().replace(".class", ""), code(file.toString())));
        }
    }

    private static String classFile(Class<?> type) throws URISyntaxException {
        return Path.of(type.getResource("/" + type.getName().replace('.', '/') + ".class")
                        .toURI())
                .toString();
    }

    private static String code(String classFile) {
        StringWriter out = new StringWriter();
        ToolProvider.findFirst("javap")
                .orElseThrow()
                .run(new PrintWriter(out), new PrintWriter(out), "-p", "-c", classFile);
        return out.toString();
    }

    private static Stream<String> classesWith(Pattern pattern) {
        return ENGINE.keySet().stream()
                .filter(name -> pattern.matcher(ENGINE.get(name)).find());
    }

    @Test
    void onlyEditorsAndTheCheckedModesAllocatorTakeALock() {
        assertThat(classesWith(LOCK)).containsExactly("Bounds", "EditorLock", "PolicyCalls");
        assertThat(classesWith(Pattern.compile("forwarding/(EditorLock|PolicyCalls)\\.")))
                .containsOnly("EditorLock", "Rerouter", "Router", "Tables");
    }

    @Test
    void theEngineHasNoThreadClockOrStaticState() {
        assertThat(classesWith(THREAD_OR_CLOCK)).isEmpty();
        assertThat(classesWith(MUTABLE_STATIC)).isEmpty();
    }

    @Test
    void everyRawAccessGoesThroughTheClassThatCanCheckIt() {
        assertThat(classesWith(UNCHECKED_ACCESS)).containsExactly("Memory", "Platform", "Raw");
    }

    @Test
    void eachRuleCatchesAnOffender() throws URISyntaxException {
        assertThat(code(classFile(Offender.class)))
                .containsPattern(LOCK)
                .containsPattern(THREAD_OR_CLOCK)
                .containsPattern(MUTABLE_STATIC);
    }

    static final class Offender {
        private static long lastNs;

        void note() {
            synchronized (this) {
                lastNs = System.nanoTime();
            }
        }
    }
}
