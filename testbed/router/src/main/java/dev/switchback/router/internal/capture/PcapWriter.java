package dev.switchback.router.internal.capture;

import dev.switchback.control.internal.io.PendingFile;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Path;

/**
 * Writes Ethernet frames as little-endian pcap. The file appears at {@link #commit}; closing without that leaves what
 * was there. For one thread.
 */
public final class PcapWriter implements AutoCloseable {
    private static final int MINOR_VERSION = 4;
    private static final int ETHERNET = 1;

    private final Path file;
    private final ByteBuffer header =
            ByteBuffer.allocate(Pcap.FILE_HEADER_BYTES).order(ByteOrder.LITTLE_ENDIAN);
    private PendingFile out;
    private int tickNs;

    /**
     * Starts a capture whose times are kept to the nanosecond, or else to the microsecond, which more tools read. The
     * first time that is finer turns the whole file to nanoseconds.
     */
    public PcapWriter(Path file, boolean nanosecondClock) {
        this.file = file;
        out = new PendingFile(file);
        writeFileHeader(nanosecondClock);
    }

    private void writeFileHeader(boolean nanosecondClock) {
        tickNs = nanosecondClock ? 1 : 1000;
        header.clear()
                .putInt(nanosecondClock ? Pcap.NANOSECONDS : Pcap.MICROSECONDS)
                .putShort((short) Pcap.MAJOR_VERSION)
                .putShort((short) MINOR_VERSION)
                .putLong(0)
                .putInt(CaptureFormat.MAX_FRAME_BYTES)
                .putInt(ETHERNET);
        out.write(header.array(), 0, Pcap.FILE_HEADER_BYTES);
    }

    public void write(CapturedFrame frame) {
        if (frame.timeNs() % tickNs != 0) {
            rewriteInNanoseconds();
        }
        header.clear()
                .putInt((int) (frame.timeNs() / Pcap.SECOND_NS))
                .putInt((int) (frame.timeNs() % Pcap.SECOND_NS / tickNs))
                .putInt(frame.bytes().length)
                .putInt(frame.wireLength());
        out.write(header.array(), 0, Pcap.RECORD_HEADER_BYTES);
        out.write(frame.bytes(), 0, frame.bytes().length);
    }

    private void rewriteInNanoseconds() {
        try (PendingFile coarse = out;
                CaptureReader earlier = CaptureReader.open(coarse.draft())) {
            out = new PendingFile(file);
            writeFileHeader(true);
            for (CapturedFrame frame = earlier.next(); frame != null; frame = earlier.next()) {
                write(frame);
            }
        }
    }

    /** As {@link PendingFile#finish}. */
    public void finish() {
        out.finish();
    }

    /** Puts the file in its place. */
    public void commit() {
        out.commit();
    }

    @Override
    public void close() {
        out.close();
    }
}
