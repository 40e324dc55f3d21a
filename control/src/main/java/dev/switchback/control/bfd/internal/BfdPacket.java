package dev.switchback.control.bfd.internal;

import static java.nio.ByteOrder.BIG_ENDIAN;

import dev.switchback.control.base.internal.Udp;
import dev.switchback.control.bfd.BfdState;
import org.agrona.DirectBuffer;
import org.agrona.MutableDirectBuffer;

/**
 * The fields of a control packet (RFC 5880, section 4.1), reused from one packet to the next.
 *
 * <pre>
 *    0  version (3 bits), diagnostic (5)      4  My Discriminator     12  Desired Min TX, us
 *    1  state (2 bits), P F C A D M           8  Your Discriminator   16  Required Min RX, us
 *    2  multiplier        3  length                                   20  Required Min Echo RX, us
 * </pre>
 */
final class BfdPacket {
    static final int LENGTH = 24;

    private static final int VERSION = 1;
    private static final int POLL = 0x20;
    private static final int FINAL = 0x10;
    private static final int AUTHENTICATED = 0x04;
    private static final int DEMAND = 0x02;
    private static final int MULTIPOINT = 0x01;
    private static final BfdState[] STATES = BfdState.values();

    int diagnostic;
    BfdState state = BfdState.DOWN;
    boolean poll;
    boolean fin;
    boolean authenticated;
    boolean demand;
    int multiplier;
    int length = LENGTH;
    int myDiscriminator;
    int yourDiscriminator;
    long desiredTxNs;
    long requiredRxNs;

    /** Reads a packet, and says whether it passes the checks of section 6.8.6 that need no session. */
    boolean decode(DirectBuffer buffer, int offset, int available) {
        if (available < LENGTH) {
            return false;
        }
        int flags = Udp.u8(buffer, offset + 1);
        diagnostic = Udp.u8(buffer, offset) & 31;
        state = STATES[flags >> 6];
        poll = (flags & POLL) != 0;
        fin = (flags & FINAL) != 0;
        authenticated = (flags & AUTHENTICATED) != 0;
        demand = (flags & DEMAND) != 0;
        multiplier = Udp.u8(buffer, offset + 2);
        length = Udp.u8(buffer, offset + 3);
        myDiscriminator = buffer.getInt(offset + 4, BIG_ENDIAN);
        yourDiscriminator = buffer.getInt(offset + 8, BIG_ENDIAN);
        desiredTxNs = 1000 * Integer.toUnsignedLong(buffer.getInt(offset + 12, BIG_ENDIAN));
        requiredRxNs = 1000 * Integer.toUnsignedLong(buffer.getInt(offset + 16, BIG_ENDIAN));
        return Udp.u8(buffer, offset) >> 5 == VERSION
                && length >= (authenticated ? LENGTH + 2 : LENGTH)
                && length <= available
                && multiplier != 0
                && (flags & MULTIPOINT) == 0
                && myDiscriminator != 0
                && (yourDiscriminator != 0 || state == BfdState.DOWN || state == BfdState.ADMIN_DOWN);
    }

    /** Writes the mandatory section. We ask for neither Demand mode nor Echo packets. */
    void encode(MutableDirectBuffer buffer, int offset) {
        int flags = state.ordinal() << 6 | (poll ? POLL : 0) | (fin ? FINAL : 0) | (authenticated ? AUTHENTICATED : 0);
        buffer.putInt(offset, VERSION << 29 | diagnostic << 24 | flags << 16 | multiplier << 8 | length, BIG_ENDIAN);
        buffer.putInt(offset + 4, myDiscriminator, BIG_ENDIAN);
        buffer.putInt(offset + 8, yourDiscriminator, BIG_ENDIAN);
        buffer.putInt(offset + 12, (int) (desiredTxNs / 1000), BIG_ENDIAN);
        buffer.putInt(offset + 16, (int) (requiredRxNs / 1000), BIG_ENDIAN);
        buffer.putInt(offset + 20, 0);
    }
}
