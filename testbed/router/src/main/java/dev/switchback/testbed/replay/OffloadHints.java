package dev.switchback.testbed.replay;

import dev.switchback.forwarding.packet.DropReason;
import dev.switchback.router.internal.capture.CapturedFrame;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Tells frames that were captured on a host before its network card had finished them, or after it had joined them. */
final class OffloadHints {
    private static final int MAX_JUMBO_FRAME_BYTES = 9300;
    private static final int MAX_ETHERNET_PACKET_BYTES = 1500;
    private static final int TCP = 6;

    private final Map<Offload, Long> counts = new EnumMap<>(Offload.class);

    private enum Offload {
        SEGMENTATION_OFFLOAD(
                "have an IP length of 0, which is the mark of TCP segmentation offload", "tso off gso off"),
        CHECKSUM_OFFLOAD("have an IPv4 checksum of 0, which is the mark of checksum offload", "tx off"),
        RECEIVE_OFFLOAD(
                "are TCP segments beyond the MTU, which segmentation or receive offload may have joined",
                "tso off gso off gro off lro off");

        final String finding;
        final String features;

        Offload(String finding, String features) {
            this.finding = finding;
            this.features = features;
        }
    }

    /** Counts an input frame if an offload explains its fate, and returns the offload's name or else null. */
    @Nullable
    String note(CapturedFrame frame, @Nullable String dropReason) {
        Offload found = find(frame, dropReason);
        if (found == null) {
            return null;
        }
        counts.merge(found, 1L, Long::sum);
        return found.name().toLowerCase(Locale.ROOT);
    }

    List<String> warnings() {
        List<String> lines = new ArrayList<>();
        counts.forEach((offload, count) -> lines.add(count + " of the input frames " + offload.finding
                + ". Capture on the wire, or after 'ethtool -K DEV " + offload.features
                + "'"));
        return lines;
    }

    private static @Nullable Offload find(CapturedFrame frame, @Nullable String dropReason) {
        // IPv6 without a length is forwarded as its header alone, so it is the only such frame that is not dropped.
        if (dropReason == null && frame.wireLength() < 100) {
            return null;
        }
        Dissection parts = new Dissection(frame.bytes());
        boolean tcp = parts.value("ip.proto") == TCP || parts.value("ipv6.proto") == TCP;
        if (parts.value("ip.len") == 0 ? dropReason != null : tcp && parts.value("ipv6.len") == 0) {
            return Offload.SEGMENTATION_OFFLOAD;
        }
        if (DropReason.BAD_CHECKSUM.id().equals(dropReason) && parts.value("ip.checksum") == 0) {
            return Offload.CHECKSUM_OFFLOAD;
        }
        int packetBytes = frame.wireLength() - parts.paddedLength() + 46;
        boolean tooLong = frame.wireLength() > MAX_JUMBO_FRAME_BYTES
                || (DropReason.MTU_EXCEEDED.id().equals(dropReason) && packetBytes > MAX_ETHERNET_PACKET_BYTES);
        return tcp && dropReason != null && tooLong ? Offload.RECEIVE_OFFLOAD : null;
    }
}
