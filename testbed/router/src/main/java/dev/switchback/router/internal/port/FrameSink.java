package dev.switchback.router.internal.port;

import org.agrona.DirectBuffer;

/** Takes Ethernet frames. The bytes are the caller's again once it returns. */
public interface FrameSink {
    void accept(DirectBuffer frame, int offset, int length);
}
