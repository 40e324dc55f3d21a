package dev.switchback.bench.peers;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;

/** An input file of a native peer: bytes, and 32-bit numbers in the machine's order. */
final class Records {
    private final ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    private final ByteBuffer number = ByteBuffer.allocate(Integer.BYTES).order(ByteOrder.nativeOrder());

    Records add(int... numbers) {
        for (int value : numbers) {
            bytes.writeBytes(number.putInt(0, value).array());
        }
        return this;
    }

    Records add(byte[] raw) {
        bytes.writeBytes(raw);
        return this;
    }

    void write(Scratch scratch, String name) throws IOException {
        Files.write(scratch.file(name), bytes.toByteArray());
    }
}
