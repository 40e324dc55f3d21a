package dev.switchback.forwarding.internal.batch;

import dev.switchback.forwarding.hash.FrameHash;
import dev.switchback.forwarding.internal.table.EngineSettings;
import dev.switchback.forwarding.packet.internal.Ethernet;
import dev.switchback.forwarding.packet.internal.FlowKey;
import dev.switchback.forwarding.packet.internal.Ip;
import dev.switchback.forwarding.packet.internal.Mpls;
import dev.switchback.forwarding.packet.internal.Wire;

/** A copy of a frame's headers for a {@link FrameHash}, which therefore never reads raw memory. For one worker. */
final class FrameFields implements FrameHash.Fields {
    private static final int VLAN_ID_MASK = 0xFFF;
    private static final int IPV4_WORDS = 4;

    private final FlowKey key;
    private final int[] labels;
    private final boolean withPayload;
    private int depth;
    private int inPort;
    private long sourceMac;
    private long destinationMac;
    private int vlanId;

    /** How many words of the key are the IP header's. */
    private int words;

    FrameFields(EngineSettings settings, FlowKey key) {
        this.key = key;
        labels = new int[settings.hashDepth()];
        withPayload = settings.hashPayload();
    }

    /** Reads a frame whose packet lies from {@code first} to {@code end}. One that the router made has no start. */
    void read(int port, long start, long first, long end, boolean labelled) {
        inPort = port;
        destinationMac = start == 0 ? 0 : Ethernet.mac(start);
        sourceMac = start == 0 ? 0 : Ethernet.mac(start + Ethernet.SOURCE);
        vlanId = start == 0 || first - start == Ethernet.BYTES ? 0 : Wire.u16(start + Ethernet.BYTES) & VLAN_ID_MASK;
        depth = 0;
        long ip = labelled ? readLabels(first, end) : first;
        words = ip != 0 && Ip.absence(ip, end) == null ? key.ofIp(ip, end, 0) : 0;
    }

    /** Returns the payload's address, or 0 if that is out of sight. */
    private long readLabels(long first, long end) {
        for (long at = first; depth < labels.length && at + Mpls.BYTES <= end; at += Mpls.BYTES) {
            int entry = Wire.i32(at);
            labels[depth++] = Mpls.label(entry);
            if (Mpls.isBottom(entry)) {
                return withPayload ? at + Mpls.BYTES : 0;
            }
        }
        return 0;
    }

    @Override
    public int inPort() {
        return inPort;
    }

    @Override
    public long sourceMac() {
        return sourceMac;
    }

    @Override
    public long destinationMac() {
        return destinationMac;
    }

    @Override
    public int vlanId() {
        return vlanId;
    }

    @Override
    public int label(int at) {
        return at < depth ? labels[at] : 0;
    }

    @Override
    public boolean isIpv6() {
        return words > IPV4_WORDS;
    }

    @Override
    public long sourceHigh() {
        return isIpv6() ? pair(0) : 0;
    }

    @Override
    public long sourceLow() {
        return isIpv6() ? pair(2) : word(0);
    }

    @Override
    public long destinationHigh() {
        return isIpv6() ? pair(4) : 0;
    }

    @Override
    public long destinationLow() {
        return isIpv6() ? pair(6) : word(1);
    }

    @Override
    public int protocol() {
        return (int) word(words - 2) & 0xFF;
    }

    @Override
    public int flowLabel() {
        return (int) word(words - 2) >>> Byte.SIZE;
    }

    @Override
    public int sourcePort() {
        return (int) word(words - 1) >>> Short.SIZE;
    }

    @Override
    public int destinationPort() {
        return (char) word(words - 1);
    }

    private long word(int index) {
        return words == 0 ? 0 : Integer.toUnsignedLong(key.words()[index]);
    }

    private long pair(int index) {
        return word(index) << Integer.SIZE | word(index + 1);
    }
}
