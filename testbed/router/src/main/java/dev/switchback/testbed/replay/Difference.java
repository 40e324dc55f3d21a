package dev.switchback.testbed.replay;

import org.jspecify.annotations.Nullable;

/**
 * The first place where a device's output is not ours.
 *
 * @param frame its number in the device's capture of that port, from 1 as Wireshark counts
 * @param index the index of the input frame that caused ours, as in the verdicts; null if we sent nothing
 * @param field as {@code --ignore} takes it, with the depth of a lower label or tag in brackets; or {@code length}; or
 *     {@code frame} where only one side sent a frame
 * @param offset of the first byte that differs
 */
public record Difference(
        String port, long frame, @Nullable Long index, String field, int offset, String ours, String theirs) {
    @Override
    public String toString() {
        return port + ", frame " + frame + (index == null ? "" : " (input index " + index + ")") + ": "
                + (field.equals("frame") ? "" : field + " differs at byte " + offset + ": ") + "ours is " + ours
                + ", the device's is " + theirs;
    }
}
