package dev.switchback.router.internal.capture;

import java.io.BufferedInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/** A capture's bytes, in the byte order of its present section. */
final class CaptureBytes {
    private final InputStream in;
    private ByteOrder order = ByteOrder.BIG_ENDIAN;
    private long position;

    CaptureBytes(InputStream in) {
        this.in = new BufferedInputStream(in, 1 << 16);
    }

    long position() {
        return position;
    }

    ByteOrder order() {
        return order;
    }

    void order(ByteOrder order) {
        this.order = order;
    }

    /** The next four bytes in network order, left unread; 0 if there are fewer. */
    int peekInt() throws IOException {
        byte[] next = peek(Integer.BYTES);
        return next.length < Integer.BYTES ? 0 : ByteBuffer.wrap(next).getInt();
    }

    boolean atEnd() throws IOException {
        return peek(1).length == 0;
    }

    ByteBuffer read(int length) throws IOException {
        byte[] bytes = in.readNBytes(length);
        if (bytes.length < length) {
            throw new EOFException();
        }
        position += length;
        return ByteBuffer.wrap(bytes).order(order);
    }

    /** Reads what it passes over, since a pipe cannot seek and a file seeks past its end. */
    void skip(long length) throws IOException {
        for (long left = length; left > 0; left -= 1 << 16) {
            read((int) Math.min(left, 1 << 16));
        }
    }

    private byte[] peek(int length) throws IOException {
        in.mark(length);
        byte[] next = in.readNBytes(length);
        in.reset();
        return next;
    }
}
