package dev.switchback.control.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.switchback.control.plan.Fixtures;
import dev.switchback.control.plan.InputException;
import dev.switchback.control.plan.RouterTables;
import java.io.BufferedReader;
import java.io.ByteArrayInputStream;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import java.util.zip.GZIPInputStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class TableStoreTest {
    private static final String FLAGS =
            "@" + Path.of(System.getProperty("switchback.root"), "build-support", "config", "jvm.options");
    private static final String CLASS_PATH = System.getProperty("java.class.path");

    @TempDir
    Path folder;

    @Test
    void reopensWithTheLastTablesAndKeepsNoOthers() throws IOException {
        RouterTables last = Fixtures.plan(folder).routers().get(0);
        Path path = folder.resolve("store");
        try (TableStore store = TableStore.open(path)) {
            assertThat(store.load()).isEmpty();
            store.save(Writer.tables(1));
            assertThat(store.load()).contains(Writer.tables(1));
            store.save(last);
        }

        try (TableStore store = TableStore.open(path)) {
            assertThat(store.load()).contains(last);
        }
        assertThat(path.toFile().list()).containsExactlyInAnyOrder("lock", "manifest", "tables-2.map");
    }

    @Test
    void opensAStoreOfVersionOne() throws IOException {
        Files.write(folder.resolve("manifest"), Fixtures.bytes("store-v1/manifest"));
        Files.copy(
                new GZIPInputStream(new ByteArrayInputStream(Fixtures.bytes("store-v1/tables-1.map.gz"))),
                folder.resolve("tables-1.map"));

        assertThat(TableStore.read(folder))
                .contains(Fixtures.plan(folder).routers().get(0));
    }

    @Test
    void badTablesStayOutAndThereIsOneWriter() {
        RouterTables bad =
                new RouterTables("nowhere", List.of(), List.of(), List.of(), List.of(), List.of(), List.of(), 0);
        try (TableStore store = TableStore.open(folder)) {
            store.save(Writer.tables(1));

            assertThatThrownBy(() -> store.save(bad)).isInstanceOf(InputException.class);
            assertThatThrownBy(() -> TableStore.open(folder)).hasMessageContaining("router that is running");
            assertThat(store.load()).contains(Writer.tables(1));
        }
    }

    @Test
    @Tag("slow")
    void aRefusalInThisProcessLeavesTheLockInForceForOthers() throws IOException {
        try (TableStore store = TableStore.open(folder)) {
            assertThatThrownBy(() -> TableStore.open(folder.resolve(".")))
                    .hasMessageContaining("router that is running");

            assertThat(writer(CLASS_PATH, FLAGS).inputReader().readLine()).contains("router that is running");
            assertThat(store.load()).isEmpty();
        }
    }

    @Test
    void damageAndNewerVersionsAreRefusedByName() throws IOException {
        try (TableStore store = TableStore.open(folder)) {
            store.save(Writer.tables(1));
        }
        Path map = folder.resolve("tables-1.map");

        Files.write(map, Arrays.copyOf(Files.readAllBytes(map), 9000));
        assertThatThrownBy(() -> TableStore.read(folder)).hasMessageStartingWith(map + ": is damaged");
        Files.delete(map);
        assertThatThrownBy(() -> TableStore.read(folder)).hasMessageContaining("no such file");
        Files.writeString(folder.resolve("manifest"), "switchback-store 3 and more");
        assertThatThrownBy(() -> TableStore.open(folder)).hasMessageContaining("store of format version 3");
    }

    @Test
    void aMissingLibraryOrFlagIsNamed() throws IOException {
        String withoutLibrary = Stream.of(CLASS_PATH.split(File.pathSeparator))
                .filter(jar -> !jar.contains("chronicle"))
                .collect(Collectors.joining(File.pathSeparator));

        assertThat(writer(withoutLibrary, FLAGS).inputReader().readLine()).contains("Add net.openhft:chronicle-map");
        assertThat(writer(CLASS_PATH, "--add-opens=java.base/java.io=ALL-UNNAMED")
                        .inputReader()
                        .readLine())
                .contains("--add-opens=java.base/java.lang=ALL-UNNAMED")
                .doesNotContain("java.io");
    }

    @Test
    @Tag("slow")
    void anotherProcessReadsWholeTablesWhileTheWriterRunsAndAfterItIsKilled() throws Exception {
        Random random = new Random(1);
        for (int life = 0; life < 4; life++) {
            Process writer = writer(CLASS_PATH, FLAGS);
            try (BufferedReader saved = writer.inputReader()) {
                int confirmed = Integer.parseInt(saved.readLine());
                assertThatThrownBy(() -> TableStore.open(folder)).hasMessageContaining("router that is running");
                for (int read = 0; read < 3; read++) {
                    assertWhole(TableStore.read(folder), confirmed);
                }
                Thread.sleep(random.nextInt(100));
                assertThat(writer.isAlive()).isTrue();
                writer.toHandle().destroyForcibly();
                writer.waitFor();

                try (TableStore store = TableStore.open(folder)) {
                    assertWhole(
                            store.load(),
                            saved.lines().mapToInt(Integer::parseInt).max().orElse(confirmed));
                }
            } finally {
                writer.destroyForcibly();
            }
        }
    }

    private static void assertWhole(Optional<RouterTables> found, int atLeast) {
        int number = found.orElseThrow().noticeHops();
        assertThat(number).isGreaterThanOrEqualTo(atLeast);
        assertThat(found).contains(Writer.tables(number));
    }

    private Process writer(String classPath, String flags) throws IOException {
        String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
        return new ProcessBuilder(
                        java,
                        flags,
                        "--add-exports=jdk.compiler/com.sun.tools.javac.file=ALL-UNNAMED",
                        "-Djava.io.tmpdir=" + folder,
                        "-XX:TieredStopAtLevel=1",
                        "-cp",
                        classPath,
                        Writer.class.getName(),
                        folder.toString())
                .redirectError(ProcessBuilder.Redirect.DISCARD)
                .start();
    }
}
