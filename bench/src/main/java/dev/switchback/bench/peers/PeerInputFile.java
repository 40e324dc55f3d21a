package dev.switchback.bench.peers;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;

/** An input file of a native peer: bytes, and 32-bit numbers in the machine's order. */
final class PeerInputFile {
    private final ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    private final ByteBuffer number = ByteBuffer.allocate(Integer.BYTES).order(ByteOrder.nativeOrder());

    PeerInputFile add(int... numbers) {
        for (int value : numbers) {
            bytes.writeBytes(number.putInt(0, value).array());
        }
        return this;
    }

    PeerInputFile add(byte[] raw) {
        bytes.writeBytes(raw);
        return this;
    }

    void write(ScratchFolder scratch, String name) throws IOException {
        Files.write(scratch.file(name), bytes.toByteArray());
    }
}
