package dev.switchback.testbed.replay;

import org.jspecify.annotations.Nullable;

/**
 * One kind of fault on one port, found by a comparison of flows. It is immutable.
 *
 * @param port the name of the port
 * @param field a header field as in {@link Difference}, or one of these causes: {@code lost}, {@code extra}, {@code
 *     duplicated}, {@code reordered}, {@code delay}, {@code port}, {@code leg}, {@code spraying}, {@code balance}, {@code
 *     late_switch} or {@code early_switch}
 * @param frames how many frames have the fault
 * @param frame the number of the first of them in the device's capture of the port, from 1; null if it is not there
 * @param index the index, from 0, of the input that caused the first of them; null if none did
 * @param offset for a header field, the first byte that differs in that frame; otherwise 0
 * @param ours what should have happened to that frame, as text
 * @param theirs what the device did, as text
 */
public record FlowDifference(
        String port,
        String field,
        long frames,
        @Nullable Long frame,
        @Nullable Long index,
        int offset,
        String ours,
        String theirs) {
    @Override
    public String toString() {
        String place = (frame == null ? "" : "frame " + frame)
                + (frame == null || index == null ? "" : ", ")
                + (index == null ? "" : "input index " + index);
        return port + ": " + field + ", " + frames + (frames == 1 ? " frame" : " frames")
                + (place.isEmpty() ? "" : (frames == 1 ? " (" : " (first ") + place + ")") + ": expected " + ours
                + ", found " + theirs;
    }
}
