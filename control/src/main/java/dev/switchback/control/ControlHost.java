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

    /**
     * Puts a whole Ethernet frame, without its FCS, on the wire.
     *
     * @param port the port's position in the tables, from 0
     * @param offset where the frame starts in the buffer, in bytes
     * @param length the frame's length in bytes
     */
    void transmit(int port, DirectBuffer frame, int offset, int length);

    /** Takes a punted frame that is neither BFD nor a notice, such as ARP. The parameters are as in {@link #transmit}. */
    default void punted(int port, DirectBuffer frame, int offset, int length, long nowNs) {}

    /** Hears each step of a signal, by its name in the tables. Nothing is told of the state in which it starts. */
    default void signalChanged(String signal, SignalEvent event, long nowNs) {}

    /**
     * Hears that some writes of a switchover have taken effect ahead of its end, in the middle of the loop's work. The
     * engine forwards by them once the loop's call has returned. See {@link ControlSettings.Builder#rewritesInOrder}.
     */
    default void partlyRewritten(long nowNs) {}

    /** Hears that {@link ControlLoop#linksDown} has changed. */
    default void linksChanged(long nowNs) {}
}
