package dev.switchback.bench.workload;

import dev.switchback.forwarding.Burst;
import java.util.SplittableRandom;

/** The tables of an operation, installed in a router: it makes their frames, and judges what became of each. */
public interface Workload {
    /** How many labels and prefixes the frames are spread over. */
    int entries();

    /** A frame of about {@code length} bytes that takes the entry with this index. */
    byte[] frame(int entry, int length, SplittableRandom random);

    /**
     * Checks one forwarded frame of a burst.
     *
     * @param arrived the frame as it was made for the entry
     * @throws WorkNotDone if it did not leave as the operation says
     */
    void check(int entry, byte[] arrived, Burst burst, int index);
}
