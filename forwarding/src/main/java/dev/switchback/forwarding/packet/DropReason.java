package dev.switchback.forwarding.packet;

import java.util.Locale;

/** Every reason for which a router drops a frame. */
public enum DropReason {
    /** The frame ends before a header that the router must read, or before its IP packet does. */
    TRUNCATED,
    /** An IP header has the wrong version or impossible lengths. */
    BAD_IP_HEADER,
    /** An IPv4 header's checksum is wrong. */
    BAD_CHECKSUM,
    /** The top label has no entry. */
    UNKNOWN_LABEL,
    /** The top label is a reserved one that the router does not serve, or a router alert at the bottom. */
    RESERVED_LABEL,
    /** An entropy label indicator is at the bottom, or arrived on top at a router that is no entropy egress. */
    BAD_ENTROPY_LABEL,
    /** The last label was popped and what lies beneath is not IP, or not the version that an explicit null names. */
    UNKNOWN_PAYLOAD,
    /** No prefix covers the destination. */
    NO_ROUTE,
    /** The entry says to discard. */
    DISCARDED,
    /** The outgoing TTL would be 0. */
    TTL_EXPIRED,
    /** Every leg is dead. */
    NO_LIVE_LEG,
    /** The next hop's MAC address is not known yet. */
    UNRESOLVED_NEXT_HOP,
    /** The leg's rate limit is spent. */
    RATE_LIMITED,
    /** The packet exceeds the MTU and may not be fragmented. */
    MTU_EXCEEDED,
    /** The burst has no room for the packet's fragments. */
    NO_ROOM_FOR_FRAGMENTS,
    /** The label stack would grow past the router's limit. */
    STACK_TOO_DEEP,
    /** Entries that ask for another lookup lead to each other. */
    LOOKUP_LOOP,
    /** A plugged-in hash threw. */
    HASH_FAILED,
    /** The source address is one that no single host on another link can have, such as a multicast one. */
    BAD_SOURCE,
    /** A unicast IP packet for another host came in a broadcast or multicast frame. */
    LINK_BROADCAST,
    /** The packet program dropped it, under a counter of its own. */
    PROGRAM_DROPPED,
    /** The packet program threw, or popped a label that was not there. */
    PROGRAM_FAILED;

    private final String id = name().toLowerCase(Locale.ROOT);

    /** The stable name in reports and files, such as {@code ttl_expired}. */
    public String id() {
        return id;
    }
}
