package dev.switchback.control;

import org.agrona.DirectBuffer;

/**
 * The program around a {@link ControlLoop}. It is called on the loop's thread, and a frame is valid only during the call.
 * {@link #transmit} and {@link #signalChanged} come in the middle of the loop's work: they may read its state, and
 * change it only through {@link ControlLoop#submit}.
 *
 * <p>A method may throw anything. The loop then finishes its work as if the call had returned, and throws the same
 * object from the method that it was in. A frame whose {@link #transmit} threw counts as lost on the wire.
 */
@FunctionalInterface
public interface ControlHost {
    /** Sends nothing and hears nothing. */
    ControlHost NONE = (port, frame, offset, length) -> {};

    /** Puts a frame on the wire. */
    void transmit(int port, DirectBuffer frame, int offset, int length);

    /** Takes a punted frame that is neither BFD nor a notice, such as ARP. */
    default void punted(int port, DirectBuffer frame, int offset, int length, long nowNs) {}

    /** Hears each step of a signal. The state in which a signal starts is no step. */
    default void signalChanged(String signal, SignalEvent event, long nowNs) {}

    /** Hears that {@link ControlLoop#linksDown} has changed. */
    default void linksChanged(long nowNs) {}
}
