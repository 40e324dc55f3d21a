package dev.switchback.router.internal.capture;

import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** Reads the records of one capture file format: pcap or pcapng. */
interface CaptureFormat {
    /** The most that libpcap captures of a frame. */
    int MAX_FRAME_BYTES = 262_144;

    /** The next frame, or null at the proper end. Throws if the file is cut short or damaged. */
    @Nullable
    CapturedFrame next() throws IOException;

    /** Whether a clock seen so far is finer than a microsecond. */
    boolean nanosecondClock();
}
