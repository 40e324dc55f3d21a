package dev.switchback.control.store;

import dev.switchback.control.plan.InputException;
import dev.switchback.control.plan.TableEdit;
import java.io.BufferedInputStream;
import java.io.DataInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.List;
import java.util.zip.CRC32C;

/**
 * The edits since a store's map was written, each as its length in four bytes and then a {@link StoredEdit}. Only as many
 * bytes count as the manifest says, so an append that was cut short is ignored and then overwritten. The manifest's
 * checksum is a chain: the CRC-32C of the checksum so far and of the next edit.
 */
final class EditLog {
    private EditLog() {}

    /** Forces an edit to the disk, and returns the manifest that would make it count. */
    static Manifest append(Path folder, Manifest manifest, TableEdit edit) throws IOException {
        byte[] encoded = StoredEdit.encode(edit);
        ByteBuffer record = ByteBuffer.allocate(Integer.BYTES + encoded.length)
                .putInt(encoded.length)
                .put(encoded)
                .flip();
        try (FileChannel log =
                FileChannel.open(manifest.log(folder), StandardOpenOption.CREATE, StandardOpenOption.WRITE)) {
            log.position(manifest.logBytes());
            while (record.hasRemaining()) {
                log.write(record);
            }
            log.force(true);
        }
        return manifest.withLog(manifest.logBytes() + record.limit(), chain(manifest.logChecksum(), encoded));
    }

    /** The edits that count. None is decoded before the checksum has vouched for all. */
    static List<TableEdit> read(Path folder, Manifest manifest) throws IOException {
        if (manifest.logBytes() == 0) {
            return List.of();
        }
        Path file = manifest.log(folder);
        List<byte[]> records = new ArrayList<>();
        long checksum = 0;
        try (DataInputStream in = new DataInputStream(new BufferedInputStream(Files.newInputStream(file)))) {
            long left = manifest.logBytes();
            while (left > 0) {
                int length = in.readInt();
                left -= Integer.BYTES + (long) length;
                if (length < 0 || left < 0) {
                    throw damaged(file);
                }
                byte[] record = in.readNBytes(length);
                records.add(record);
                checksum = chain(checksum, record);
            }
        } catch (EOFException e) {
            throw damaged(file);
        }
        if (checksum != manifest.logChecksum()) {
            throw damaged(file);
        }
        List<TableEdit> edits = new ArrayList<>();
        for (byte[] record : records) {
            edits.add(StoredEdit.decode(record));
        }
        return edits;
    }

    private static long chain(long before, byte[] record) {
        CRC32C crc = new CRC32C();
        crc.update(ByteBuffer.allocate(Integer.BYTES).putInt((int) before).array());
        crc.update(record);
        return crc.getValue();
    }

    private static InputException damaged(Path file) {
        return new InputException(file, 0, "is damaged", "Remove the store, and start from a plan");
    }
}
