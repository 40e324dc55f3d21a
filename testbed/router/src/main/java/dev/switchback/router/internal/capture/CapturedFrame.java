package dev.switchback.router.internal.capture;

/**
 * An Ethernet frame without its check sequence.
 *
 * @param timeNs since 1970
 * @param bytes what was captured; the receiver owns the array
 * @param wireLength the frame's whole length, which is more than that of {@code bytes} if it was snapped
 */
public record CapturedFrame(long timeNs, byte[] bytes, int wireLength) {
    /** A frame that was captured whole. */
    public CapturedFrame(long timeNs, byte[] bytes) {
        this(timeNs, bytes, bytes.length);
    }

    /** Whether the capture left out the frame's end. */
    public boolean snapped() {
        return wireLength > bytes.length;
    }
}
