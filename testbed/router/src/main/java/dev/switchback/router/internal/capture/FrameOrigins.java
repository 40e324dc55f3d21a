package dev.switchback.router.internal.capture;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What a capture says of its frames' directions and interfaces. No frame is left out for it, because a capture does not
 * say whether it was taken on the device or on the tester, whose directions are opposite.
 */
final class FrameOrigins {
    private static final int PACKET_OUTGOING = 4;

    private long incoming;
    private long outgoing;
    private @Nullable Integer firstInterface;
    private long onOtherInterfaces;

    void direction(boolean isOutgoing) {
        outgoing += isOutgoing ? 1 : 0;
        incoming += isOutgoing ? 0 : 1;
    }

    void linuxPacketType(int type) {
        direction(type == PACKET_OUTGOING);
    }

    void onInterface(int index) {
        if (firstInterface == null) {
            firstInterface = index;
        } else if (firstInterface != index) {
            onOtherInterfaces++;
        }
    }

    /** The ends of sentences whose subject is the capture, which has held this many frames. */
    List<String> mixtures(long frames) {
        List<String> found = new ArrayList<>();
        if (outgoing > 0 && outgoing < frames) {
            found.add("holds both directions: " + outgoing + " of its " + frames + " frames are marked outgoing, and "
                    + incoming + " incoming. All were used. Capture one direction, as with tcpdump -Q in");
        }
        if (onOtherInterfaces > 0) {
            found.add("holds frames of several interfaces, and all were taken for one port's. Give each port a capture"
                    + " of its own");
        }
        return found;
    }
}
