package dev.switchback.control.plan;

import dev.switchback.control.internal.io.TextFiles;
import dev.switchback.control.internal.json.JsonSource;
import dev.switchback.control.plan.internal.DeviceReader;
import dev.switchback.control.plan.internal.EmbeddedDevice;
import java.io.ByteArrayInputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;

/** A {@link Device} as JSON in which every key is optional. Safe from any thread. */
public final class DeviceFile {
    private static final int LIMIT_MIB = 1;

    private DeviceFile() {}

    /**
     * Reads a device. Unless it has a {@code name}, it is called after its file.
     *
     * @throws InputException with the file, the line, the cause and a remedy
     */
    public static Device read(Path file) {
        byte[] text = TextFiles.read(file, LIMIT_MIB).getBytes(StandardCharsets.UTF_8);
        String name = String.valueOf(file.getFileName()).replaceFirst("(?i)\\.json(\\.gz)?$", "");
        return JsonSource.read(file, new ByteArrayInputStream(text), root -> DeviceReader.read(root, name));
    }

    /**
     * Reads and checks a device as {@link #read} does, and returns its JSON with its name, for {@link Node#deviceJson}.
     *
     * @throws InputException with the file, the line, the cause and a remedy
     */
    public static String json(Path file) {
        String name = read(file).name();
        byte[] text = TextFiles.read(file, LIMIT_MIB).getBytes(StandardCharsets.UTF_8);
        return JsonSource.read(file, new ByteArrayInputStream(text), root -> EmbeddedDevice.json(root, name));
    }
}
