package dev.switchback.router.internal.port;

import java.util.Map;

/** Sends and receives one port's frames, over an interface or a tunnel. */
public interface Transport extends AutoCloseable {
    /** The most frames that one call moves. */
    int BATCH = 64;

    /** Frames that have arrived. For one thread. */
    interface Receiver {
        /** Hands over up to a batch without waiting, and returns how many it read. */
        int receive(FrameSink sink);
    }

    /** Gathers frames and sends them, counting those that it cannot. For one thread. */
    interface Sender extends FrameSink {
        void flush();
    }

    Receiver receiver();

    /** A sender for one more thread. */
    Sender newSender();

    /** Whether the port has light. */
    boolean carrier();

    /** Counters by name. For one thread at a time. */
    Map<String, Long> counters();

    @Override
    void close();
}
