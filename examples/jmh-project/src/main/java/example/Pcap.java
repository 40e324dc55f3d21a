package example;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** Reads a classic pcap file of whole Ethernet frames. */
final class Pcap {
    private static final List<Integer> MAGICS = List.of(0xa1b2c3d4, 0xa1b23c4d);
    private static final int FILE_HEADER_BYTES = 24;

    private Pcap() {}

    static List<byte[]> frames(Path file) throws IOException {
        ByteBuffer bytes = ByteBuffer.wrap(Files.readAllBytes(file));
        bytes.order(MAGICS.contains(bytes.getInt(0)) ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN);
        if (!MAGICS.contains(bytes.getInt(0))) {
            throw new IOException(file + " is not a classic pcap file. Convert it with editcap -F pcap");
        }
        List<byte[]> frames = new ArrayList<>();
        for (bytes.position(FILE_HEADER_BYTES); bytes.hasRemaining(); ) {
            // A record is a timestamp, the captured length, the length on the wire, and the frame.
            bytes.getLong();
            byte[] frame = new byte[bytes.getInt()];
            bytes.getInt();
            bytes.get(frame);
            frames.add(frame);
        }
        return frames;
    }
}
