package dev.switchback.router.internal.frr;

import java.io.ByteArrayOutputStream;
import java.io.EOFException;
import java.io.IOException;
import java.net.StandardProtocolFamily;
import java.net.UnixDomainSocketAddress;
import java.nio.ByteBuffer;
import java.nio.channels.SelectionKey;
import java.nio.channels.Selector;
import java.nio.channels.SocketChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;

/** Asks an FRR daemon through its socket, as vtysh does. A command ends in a zero byte, and an answer in three and a status. */
final class Vty {
    private static final long PATIENCE_MS = 5000;
    private static final int MAX_ANSWER_BYTES = 256 << 20;
    private static final int TRAILER_BYTES = 4;

    private Vty() {}

    static byte[] ask(Path socket, String command) throws IOException {
        try (SocketChannel channel = SocketChannel.open(StandardProtocolFamily.UNIX);
                Selector selector = Selector.open()) {
            channel.configureBlocking(false);
            if (!channel.connect(UnixDomainSocketAddress.of(socket))) {
                throw new IOException("it takes no connection");
            }
            channel.write(StandardCharsets.UTF_8.encode(command + '\0'));
            channel.register(selector, SelectionKey.OP_READ);
            return answer(channel, selector, command);
        }
    }

    private static byte[] answer(SocketChannel channel, Selector selector, String command) throws IOException {
        ByteArrayOutputStream text = new ByteArrayOutputStream();
        ByteBuffer piece = ByteBuffer.allocate(1 << 16);
        for (int trailer = 0; text.size() < MAX_ANSWER_BYTES; ) {
            if (selector.select(key -> {}, PATIENCE_MS) == 0) {
                throw new IOException("it was silent for " + PATIENCE_MS / 1000 + " s");
            }
            if (channel.read(piece.clear()) < 0) {
                throw new EOFException("it hung up");
            }
            for (piece.flip(); piece.hasRemaining(); ) {
                byte next = piece.get();
                if (trailer == 0 && next != 0) {
                    text.write(next);
                } else if (++trailer == TRAILER_BYTES) {
                    if (next != 0) {
                        throw new IOException("it refuses '" + command + "'");
                    }
                    return text.toByteArray();
                }
            }
        }
        throw new IOException("its answer is longer than " + (MAX_ANSWER_BYTES >> 20) + " MiB");
    }
}
