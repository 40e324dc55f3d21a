package dev.switchback.forwarding.hash;

/**
 * A device's own way from a frame to a bucket. It replaces the {@link FlowHash}, the router's seed and the groups' salts.
 * {@link FieldCrcHash} is built in.
 *
 * <p>Every worker calls one instance at once, on the packet path: keep no mutable state, and do not allocate. If a method
 * throws, or a bucket is out of range, a frame that needs it is dropped as {@code hash_failed}.
 */
public interface FrameHash {
    /** Hashes a frame as it arrived. The fields are valid only during the call. */
    int hash(Fields frame);

    /** The bucket of a hash, from 0 to {@code buckets - 1}. */
    int bucket(int hash, int buckets);

    /**
     * A frame's headers. What the frame lacks is 0, and so is what lies past the router's {@code hashDepth}, or is hidden
     * by its {@code hashPayload} or {@code hashPorts}. The IP header is the one beneath any labels.
     */
    interface Fields {
        /** The port on which it arrived. */
        int inPort();

        /** The source MAC address, in the low 48 bits. */
        long sourceMac();

        /** The destination MAC address, in the low 48 bits. */
        long destinationMac();

        /** The id in the outer VLAN tag, from 0 to 4,095. */
        int vlanId();

        /** The value of the label at a depth, which is 0 for the top one. Special-purpose labels count. */
        int label(int depth);

        /** Whether it has an IPv6 header. */
        boolean isIpv6();

        /** The first 64 bits of an IPv6 source address. */
        long sourceHigh();

        /** The last 64 bits of an IPv6 source address, or an IPv4 one, unsigned. */
        long sourceLow();

        /** As {@link #sourceHigh}, for the destination. */
        long destinationHigh();

        /** As {@link #sourceLow}, for the destination. */
        long destinationLow();

        /** The IPv4 protocol, or the IPv6 one past the extension headers. */
        int protocol();

        /** The IPv6 flow label, of 20 bits. */
        int flowLabel();

        /** The source port of TCP, UDP, DCCP, SCTP or UDP-Lite. It is 0 in every fragment. */
        int sourcePort();

        /** As {@link #sourcePort}, for the destination. */
        int destinationPort();
    }
}
