package dev.switchback.control.plan;

import dev.switchback.control.internal.io.AtomicFiles;
import dev.switchback.control.internal.io.TextFiles;
import dev.switchback.control.internal.json.JsonSource;
import dev.switchback.control.plan.internal.PlanReader;
import dev.switchback.control.plan.internal.PlanWriter;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import java.util.Optional;
import java.util.zip.GZIPOutputStream;

/**
 * A plan as versioned JSON, described by the schema {@code plan.schema.json} beside this class. Both directions stream,
 * and both {@linkplain Plan#validate validate}. Safe from any thread.
 */
public final class PlanFile {
    private static final int LIMIT_MIB = 1024;

    private PlanFile() {}

    /**
     * Reads a plan, plain or gzipped.
     *
     * @throws InputException with the file, the line, the cause and a remedy
     */
    public static Plan read(Path file) {
        try {
            return JsonSource.read(file, LIMIT_MIB, PlanReader::read);
        } catch (OutOfMemoryError e) {
            throw TextFiles.beyondHeap(file);
        } catch (InputException fault) {
            throw headingFault(file).orElse(fault);
        }
    }

    /**
     * Writes a plan by atomic rename, gzipped if the name ends in {@code .gz}. Equal plans give equal bytes.
     *
     * @throws InputException if the plan is not valid or the file cannot be written; what was there stays
     */
    public static void write(Plan plan, Path file) {
        plan.validate();
        boolean packed = file.toString().toLowerCase(Locale.ROOT).endsWith(".gz");
        AtomicFiles.write(file, plain -> {
            try (OutputStream out = packed ? new GZIPOutputStream(plain, 1 << 16) : plain) {
                PlanWriter.write(plan, out);
            }
        });
    }

    /** Keys come in any order, so a fault may only be the sign of a newer version that the file states further on. */
    private static Optional<InputException> headingFault(Path file) {
        try {
            return Files.isRegularFile(file)
                    ? JsonSource.read(file, LIMIT_MIB, PlanReader::headingFault)
                    : Optional.empty();
        } catch (InputException unreadable) {
            return Optional.empty();
        }
    }
}
