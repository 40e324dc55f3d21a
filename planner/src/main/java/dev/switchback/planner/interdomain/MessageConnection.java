package dev.switchback.planner.interdomain;

import dev.switchback.control.internal.json.JsonMappers;
import java.io.BufferedInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.net.ProtocolException;
import java.net.Socket;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;

/** One connection, within the limits of size and time. A peer that is slow in any way has its socket closed. */
final class MessageConnection implements AutoCloseable {
    static final int MAX_BYTES = 4 << 20;
    static final Duration TIME_LIMIT = Duration.ofSeconds(10);

    private final Socket socket;
    private final CompletableFuture<Void> cutOff;
    private final CompletableFuture<Boolean> over;

    /** {@code socket} may be layered over {@code transport}, which is what the time limit closes. */
    MessageConnection(Socket socket, Socket transport, Duration limit) {
        this.socket = socket;
        over = new CompletableFuture<Boolean>().completeOnTimeout(true, limit.toMillis(), TimeUnit.MILLISECONDS);
        cutOff = over.thenRun(() -> closeQuietly(transport));
    }

    void send(OfferMessage message) throws IOException {
        socket.getOutputStream()
                .write((JsonMappers.STRICT.writeValueAsString(message) + "\n").getBytes(StandardCharsets.UTF_8));
        socket.getOutputStream().flush();
    }

    /** Throws {@link ProtocolException} for a message that is not one of ours. */
    OfferMessage receive() throws IOException {
        return OfferMessage.parse(line());
    }

    @Override
    public void close() {
        closeQuietly(socket);
        over.complete(true);
        cutOff.join();
    }

    private byte[] line() throws IOException {
        InputStream in = new BufferedInputStream(socket.getInputStream());
        ByteArrayOutputStream line = new ByteArrayOutputStream();
        for (int next = in.read(); next != '\n'; next = in.read()) {
            if (next < 0) {
                throw new ProtocolException("the connection ended before the message did");
            }
            if (line.size() == MAX_BYTES) {
                throw new ProtocolException("the message is longer than the limit of " + MAX_BYTES + " bytes");
            }
            line.write(next);
        }
        return line.toByteArray();
    }

    static void closeQuietly(AutoCloseable socket) {
        try {
            socket.close();
        } catch (Exception ignored) {
            // Nothing more will be said on it either way.
        }
    }
}
