package dev.switchback.forwarding;

import dev.switchback.forwarding.hash.internal.Buckets;
import dev.switchback.forwarding.packet.DropReason;
import dev.switchback.forwarding.packet.internal.Ip;
import dev.switchback.forwarding.packet.internal.Mpls;
import org.jspecify.annotations.Nullable;

/**
 * What legs and reserved labels do to a packet's stack, under the router's TTL model (RFC 3032, 3443, 4182 and 6790).
 * Each method returns the reason to drop the packet, or null.
 */
final class LabelOperations {
    private final Packet packet;
    private final RouterConfig config;
    private final TtlModel model;

    /** The TTL that a bypass label would inherit from the last leg. */
    private int outgoingTtl;

    LabelOperations(Packet packet, RouterConfig config) {
        this.packet = packet;
        this.config = config;
        this.model = config.ttlModel();
    }

    /** For a reserved top label that is not for the host. */
    @Nullable
    DropReason reserved(int label) {
        if (label == Mpls.ENTROPY_INDICATOR) {
            return packet.hasPopped() || config.entropyEgress() ? popEntropy() : DropReason.BAD_ENTROPY_LABEL;
        }
        if (label != Mpls.IPV4_NULL && label != Mpls.IPV6_NULL) {
            return DropReason.RESERVED_LABEL;
        }
        DropReason fault = packet.pop();
        boolean wrongVersion = fault == null
                && !packet.isLabelled()
                && Ip.version(packet.exposed) != (label == Mpls.IPV4_NULL ? 4 : 6);
        return wrongVersion ? DropReason.UNKNOWN_PAYLOAD : fault;
    }

    private @Nullable DropReason popEntropy() {
        if (Mpls.isBottom(packet.topEntry())) {
            return DropReason.BAD_ENTROPY_LABEL;
        }
        DropReason fault = packet.pop();
        return fault != null ? fault : packet.pop();
    }

    /** Applies a leg, which {@code leaves} if it has a next hop. */
    @Nullable
    DropReason apply(boolean pops, int[] labels, boolean entropy, boolean leaves) {
        boolean replaces = pops && packet.isLabelled();
        if (labels.length == 0 && replaces) {
            return leaves ? popAndLeave() : packet.pop();
        }
        if (labels.length == 0 && !leaves) {
            return null;
        }
        if (!packet.decrement()) {
            return DropReason.TTL_EXPIRED;
        }
        int ttl = packet.ttl();
        int trafficClass = packet.trafficClass();
        int pushedTtl = model == TtlModel.UNIFORM ? ttl : config.pipeTtl();
        if (replaces) {
            packet.removeLabel();
        }
        DropReason fault = push(labels, entropy, trafficClass, replaces ? ttl : pushedTtl, pushedTtl);
        outgoingTtl = fault == null ? packet.ttl() : 0;
        return fault;
    }

    private @Nullable DropReason popAndLeave() {
        if (model == TtlModel.PIPE) {
            DropReason fault = packet.pop();
            if (fault == null && packet.isLabelled() && Mpls.label(packet.topEntry()) == Mpls.ENTROPY_INDICATOR) {
                fault = popEntropy();
            }
            return fault != null ? fault : decrementToLeave();
        }
        DropReason fault = decrementToLeave();
        return fault != null ? fault : packet.pop();
    }

    private @Nullable DropReason decrementToLeave() {
        boolean alive = packet.decrement();
        outgoingTtl = packet.ttl();
        return alive ? null : DropReason.TTL_EXPIRED;
    }

    /** A bypass label inherits the TTL in every model, so that a loop of bypasses ends. */
    @Nullable
    DropReason bypass(Leg leg, int trafficClass) {
        return push(leg.labels, leg.entropy, trafficClass, outgoingTtl, outgoingTtl);
    }

    private @Nullable DropReason push(int[] labels, boolean entropy, int trafficClass, int lowestTtl, int upperTtl) {
        if (labels.length + (entropy ? 2 : 0) > packet.roomToPush()) {
            return DropReason.STACK_TOO_DEEP;
        }
        if (entropy) {
            if (packet.hash() < 0) {
                return packet.hashFault();
            }
            packet.push(Buckets.entropyLabel((int) packet.hash(), config.seed()), trafficClass, 0);
            packet.push(Mpls.ENTROPY_INDICATOR, trafficClass, lowestTtl);
        }
        for (int i = labels.length - 1; i >= 0; i--) {
            packet.push(labels[i], trafficClass, i == labels.length - 1 ? lowestTtl : upperTtl);
        }
        return null;
    }
}
