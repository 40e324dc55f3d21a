package dev.switchback.testbed.replay;

import java.io.Flushable;
import java.io.IOException;
import java.io.InputStream;

/**
 * Cuts a stream into lines in a buffer of fixed size. The answers so far are flushed before it waits for more, so a client
 * in lock step is answered at once, and one that sends ahead gets its answers in batches.
 */
final class RequestLines {
    /** Room for the largest frame in hexadecimal, twice over. */
    static final int MAX_LINE_BYTES = 1 << 18;

    final byte[] buffer = new byte[MAX_LINE_BYTES + 1];

    /** The present line in the buffer, without its line feed. */
    int offset;

    int length;

    /** Whether the present line was too long, and has been thrown away. */
    boolean oversize;

    private final InputStream in;
    private final Flushable answers;
    private int next;
    private int filled;

    RequestLines(InputStream in, Flushable answers) {
        this.in = in;
        this.answers = answers;
    }

    /** Moves to the next line, and returns false at the end. The last line needs no line feed. */
    boolean next() throws IOException {
        oversize = false;
        offset = next;
        while (true) {
            for (; next < filled; next++) {
                if (buffer[next] == '\n') {
                    length = next++ - offset;
                    return true;
                }
            }
            if (filled - offset == buffer.length) {
                oversize = true;
                offset = filled;
            }
            System.arraycopy(buffer, offset, buffer, 0, filled - offset);
            filled -= offset;
            next = filled;
            offset = 0;
            answers.flush();
            int read = in.read(buffer, filled, buffer.length - filled);
            if (read < 0) {
                length = filled;
                return length > 0 || oversize;
            }
            filled += read;
        }
    }
}
