package dev.switchback.forwarding;

import dev.switchback.forwarding.packet.DropReason;
import dev.switchback.forwarding.packet.internal.Ethernet;
import dev.switchback.forwarding.packet.internal.Ip;
import dev.switchback.forwarding.packet.internal.Mpls;
import dev.switchback.forwarding.packet.internal.Wire;
import org.jspecify.annotations.Nullable;

/**
 * The packet in the general path, with the pops, pushes and TTLs decided so far. The frame is not written until
 * {@link #commit}, so one that is dropped or punted is still as it arrived, and an ICMP error can quote it.
 *
 * <pre>
 * frame      first           exposed                     end
 * | Ethernet | popped labels | remaining labels, payload |
 *            | pushed labels |
 * </pre>
 */
final class Packet {
    private static final int UNCHANGED = -1;
    private static final long NOT_HASHED = Long.MIN_VALUE;

    long frame;
    int frameBytes;
    long first;
    long exposed;
    long end;

    private final boolean uniform;
    private final Hasher hasher;
    /** The lowest first. */
    private final int[] pushed;

    private int pushedCount;
    private boolean arrivedLabelled;
    private boolean exposedIsLabel;
    private int exposedTtl;
    /** Whether this hop's one decrement has been made, in the exposed header or in a label that it inherits from. */
    private boolean exposedDecremented;

    private long hash;

    Packet(RouterConfig config, Hasher hasher) {
        uniform = config.ttlModel() == TtlModel.UNIFORM;
        this.hasher = hasher;
        pushed = new int[config.maxStackDepth()];
    }

    /** A packet that the router made itself has no TTL to pay. */
    void start(long frameAddress, int bytes, int headerBytes, boolean labelled, boolean ownPacket) {
        frame = frameAddress;
        frameBytes = bytes;
        first = frameAddress + headerBytes;
        exposed = first;
        end = frameAddress + bytes;
        pushedCount = 0;
        arrivedLabelled = labelled;
        exposedIsLabel = labelled;
        exposedTtl = UNCHANGED;
        exposedDecremented = ownPacket;
        hash = NOT_HASHED;
    }

    /** The hash of the packet as it arrived, as {@link Hasher} gives it. */
    long hash() {
        if (hash == NOT_HASHED) {
            long frameEnd = frame + frameBytes;
            hash = arrivedLabelled ? hasher.ofStack(first, frameEnd) : hasher.ofIp(first, frameEnd);
        }
        return hash;
    }

    /** Why there is no {@link #hash}, or null if there is. */
    @Nullable
    DropReason hashFault() {
        if (hash() >= 0) {
            return null;
        }
        return hash == Hasher.TRUNCATED ? DropReason.TRUNCATED : DropReason.HASH_FAILED;
    }

    boolean isLabelled() {
        return pushedCount > 0 || exposedIsLabel;
    }

    boolean hasPopped() {
        return exposed != first;
    }

    /** Why the top header cannot be read, or null if it can. What follows needs a readable one. */
    @Nullable
    DropReason topFault() {
        if (pushedCount > 0) {
            return null;
        }
        if (exposedIsLabel) {
            return exposed + Mpls.BYTES <= end ? null : DropReason.TRUNCATED;
        }
        return Ip.absence(exposed, end);
    }

    /** The top label's entry, whose TTL may be out of date. */
    int topEntry() {
        return pushedCount > 0 ? pushed[pushedCount - 1] : Wire.i32(exposed);
    }

    int trafficClass() {
        return isLabelled() ? Mpls.trafficClass(topEntry()) : Ip.trafficClass(exposed);
    }

    int ttl() {
        if (pushedCount == 0 && exposedTtl != UNCHANGED) {
            return exposedTtl;
        }
        return isLabelled() ? Mpls.ttl(topEntry()) : Ip.ttl(exposed);
    }

    private void setTtl(int ttl) {
        if (pushedCount > 0) {
            pushed[pushedCount - 1] = Mpls.withTtl(topEntry(), ttl);
        } else {
            exposedTtl = ttl;
        }
    }

    /** Makes this hop's one decrement, unless it has been made. Says whether the packet may go on. */
    boolean decrement() {
        if (pushedCount > 0 || exposedDecremented) {
            return true;
        }
        int ttl = ttl();
        exposedTtl = ttl - 1;
        exposedDecremented = true;
        return ttl > 1;
    }

    /** Takes the top label off, to be replaced. What lies beneath need not be readable. */
    void removeLabel() {
        if (pushedCount > 0) {
            pushedCount--;
            return;
        }
        exposedIsLabel = !Mpls.isBottom(Wire.i32(exposed));
        exposed += Mpls.BYTES;
        exposedTtl = UNCHANGED;
        exposedDecremented &= uniform;
    }

    /** Pops the top label by the TTL model, and returns the {@link #topFault} of what it exposes. */
    @Nullable
    DropReason pop() {
        int ttl = ttl();
        removeLabel();
        if (uniform) {
            setTtl(ttl);
        }
        return topFault();
    }

    int roomToPush() {
        return pushed.length - pushedCount;
    }

    void push(int label, int trafficClass, int ttl) {
        pushed[pushedCount] = Mpls.entry(label, trafficClass, !isLabelled(), ttl);
        pushedCount++;
    }

    /** Where the packet will start, which is at its top label if it has one. */
    long top() {
        return exposed - (long) pushedCount * Mpls.BYTES;
    }

    /** What lies beneath all the labels, or 0 if the stack has no bottom. */
    long payload() {
        return exposedIsLabel ? Mpls.payload(exposed, end) : exposed;
    }

    /** Writes the TTL, the labels and an Ethernet header, and returns where the frame now starts. */
    long commit(int[] header) {
        if (exposedTtl != UNCHANGED && exposedIsLabel) {
            Wire.put8(exposed + 3, exposedTtl);
        } else if (exposedTtl != UNCHANGED) {
            Ip.setTtl(exposed, exposedTtl);
        }
        for (int i = 0; i < pushedCount; i++) {
            Wire.put32(exposed - (i + 1L) * Mpls.BYTES, pushed[i]);
        }
        return Ethernet.prepend(top(), header, isLabelled() ? Ethernet.MPLS : Ethernet.typeOfIp(Wire.u8(exposed)));
    }
}
