package dev.switchback.control.plan;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;

/** The files of each format version, which every later build must open. */
public final class Fixtures {
    private Fixtures() {}

    public static byte[] bytes(String name) {
        try (InputStream in = Fixtures.class.getResourceAsStream("/compatibility/" + name)) {
            return in.readAllBytes();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** A plan written by hand, in the writer's layout, that uses every key. */
    public static String planText() {
        return new String(bytes("plan-v1.json"), StandardCharsets.UTF_8).replace("\r\n", "\n");
    }

    /** A plan written by hand that uses every key that version 2 added. */
    public static String nestedPlanText() {
        return new String(bytes("plan-v2.json"), StandardCharsets.UTF_8);
    }

    public static Plan plan(Path folder) throws IOException {
        return PlanFile.read(Files.writeString(folder.resolve("fixture.json"), planText()));
    }
}
