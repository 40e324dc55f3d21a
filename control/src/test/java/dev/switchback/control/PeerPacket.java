package dev.switchback.control;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.ByteBuffer;

/** A BFD packet as another implementation writes and reads it, by the diagram in section 4.1 of RFC 5880. */
record PeerPacket(int diagnostic, int state, int flags, int multiplier, int my, int your, int txUs, int rxUs) {
    static final int ADMIN_DOWN = 0;
    static final int DOWN = 1;
    static final int INIT = 2;
    static final int UP = 3;
    static final int POLL = 0x20;
    static final int FINAL = 0x10;
    static final int AUTHENTICATED = 0x04;
    static final int DEMAND = 0x02;

    static PeerPacket in(Lab.Sent sent) {
        ByteBuffer in = ByteBuffer.wrap(Frames.payload(sent.frame()));
        assertThat((in.get(0) & 255) >> 5).isEqualTo(1);
        assertThat((int) in.get(3)).isEqualTo(in.capacity());
        assertThat(in.get(1) & (POLL | FINAL)).as("P and F together").isNotEqualTo(POLL | FINAL);
        return new PeerPacket(
                in.get(0) & 31,
                (in.get(1) & 255) >> 6,
                in.get(1) & 63,
                in.get(2) & 255,
                in.getInt(4),
                in.getInt(8),
                in.getInt(12),
                in.getInt(16));
    }

    byte[] bytes() {
        return ByteBuffer.allocate(24)
                .put((byte) (1 << 5 | diagnostic))
                .put((byte) (state << 6 | flags))
                .put((byte) multiplier)
                .put((byte) 24)
                .putInt(my)
                .putInt(your)
                .putInt(txUs)
                .putInt(rxUs)
                .array();
    }
}
