package dev.switchback.testbed.replay;

import org.jspecify.annotations.Nullable;

/**
 * The first place where a device's output differs from ours. It is immutable.
 *
 * @param port the name of the output port
 * @param frame the frame's number in the device's capture of that port, from 1 as in Wireshark
 * @param index the index, from 0, of the input frame that caused our frame; null if we sent nothing
 * @param field the field's name as {@link Replay#ignore} takes it, with the depth of a lower label or tag in brackets;
 *     or {@code length}; or {@code frame} if only one side sent a frame there; or {@code capture} if a capture is too
 *     damaged to tell, and {@code theirs} then says how. A comparison of flows adds the causes of {@link FlowDifference}
 * @param offset the first byte that differs, from 0 at the start of the frame
 * @param ours our value of the field, as text
 * @param theirs the device's value of the field, as text
 */
public record Difference(
        String port, long frame, @Nullable Long index, String field, int offset, String ours, String theirs) {
    static Difference unreadable(String port, long frame, String why) {
        return new Difference(port, frame, null, "capture", 0, "whole", why);
    }

    @Override
    public String toString() {
        if (field.equals("capture")) {
            return port + " could not be compared: " + theirs;
        }
        return port + ", frame " + frame + (index == null ? "" : " (input index " + index + ")") + ": "
                + (field.equals("frame") ? "" : field + " differs at byte " + offset + ": ") + "ours is " + ours
                + ", the device's is " + theirs;
    }
}
