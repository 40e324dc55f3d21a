package dev.switchback.forwarding;

import static dev.switchback.forwarding.Frames.bytes;
import static dev.switchback.forwarding.Frames.from;
import static dev.switchback.forwarding.Frames.i32;
import static dev.switchback.forwarding.Frames.join;
import static dev.switchback.forwarding.Frames.u16;
import static dev.switchback.forwarding.Frames.u8;
import static dev.switchback.forwarding.NaiveIp.fragments;
import static dev.switchback.forwarding.NaiveIp.require;
import static dev.switchback.forwarding.NaiveIp.requireIp;
import static dev.switchback.forwarding.NaiveIp.soundLength;

import dev.switchback.forwarding.NaiveRouter.Drop;
import dev.switchback.forwarding.NaiveRouter.Hop;
import dev.switchback.forwarding.NaiveRouter.Way;
import dev.switchback.forwarding.packet.DropReason;
import dev.switchback.forwarding.packet.IpAddress;
import dev.switchback.forwarding.packet.Prefix;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/** One frame's way through a {@link NaiveRouter}, which cuts and joins byte arrays at every step. */
final class NaiveTrip {
    private static final List<Prefix> LOCAL = Stream.of(
                    "127.0.0.0/8",
                    "224.0.0.0/4",
                    "169.254.0.0/16",
                    "255.255.255.255",
                    "0.0.0.0",
                    "10.0.0.1",
                    "10.0.0.3",
                    "ff00::/8",
                    "fe80::/10",
                    "::/127",
                    "::ffff:127.0.0.0/104")
            .map(Prefix::parse)
            .toList();

    private static final List<Prefix> MARTIANS = Stream.of(
                    "0.0.0.0/8",
                    "127.0.0.0/8",
                    "169.254.0.0/16",
                    "224.0.0.0/3",
                    "::/127",
                    "ff00::/8",
                    "::ffff:127.0.0.0/104")
            .map(Prefix::parse)
            .toList();

    private final NaiveRouter router;
    private final TtlModel model;
    private final byte[] frame;
    private List<Integer> key;
    private byte[] packet;
    private boolean labelled;
    private int arrivedBytes;
    private int trimmedBytes;
    private int strippedBytes;
    /** The length of the packet at the header that was decremented. */
    private int decrementedAt = Integer.MAX_VALUE;

    private int bypassTtl;

    NaiveTrip(NaiveRouter router, byte[] frame) {
        this.router = router;
        this.model = router.config.ttlModel();
        this.frame = frame;
    }

    /** A drop reason, "punted", or the port and bytes of each frame sent. */
    String outcome() {
        try {
            int at = 12;
            while (at < 20
                    && at + 2 <= frame.length
                    && Set.of(0x8100, 0x88A8, 0x9100).contains(u16(frame, at))) {
                at += 4;
            }
            require(at + 2 <= frame.length, DropReason.TRUNCATED);
            return Set.of(Frames.IPV4, Frames.IPV6, Frames.MPLS).contains(u16(frame, at))
                    ? route(u16(frame, at), from(frame, at + 2))
                    : "punted";
        } catch (Drop drop) {
            return drop.getMessage();
        }
    }

    private String route(int type, byte[] received) {
        packet = received;
        arrivedBytes = packet.length;
        labelled = type == Frames.MPLS;
        require(labelled || packet.length == 0 || version() == (type == Frames.IPV4 ? 4 : 6), DropReason.BAD_IP_HEADER);
        requireReadable();
        key = NaiveHash.key(router.config, packet, labelled);
        for (int lookups = 0; lookups < 64; lookups++) {
            int trafficClass = trafficClass();
            Object target = labelled ? byLabel() : byAddress();
            if (target == Target.HOST) {
                return "punted";
            }
            require(target != Target.DISCARD, DropReason.DISCARDED);
            Hop hop = target == null ? null : follow(target, trafficClass);
            if (hop != null) {
                return send(hop);
            }
        }
        throw new Drop(DropReason.LOOKUP_LOOP);
    }

    private Object byLabel() {
        int label = label();
        if (label == 1 && !isBottom()) {
            return Target.HOST;
        } else if (label == 7) {
            require(strippedBytes > 0 || router.config.entropyEgress(), DropReason.BAD_ENTROPY_LABEL);
            popEntropy();
            return null;
        } else if (label == 0 || label == 2) {
            pop();
            require(labelled || version() == 4 + label, DropReason.UNKNOWN_PAYLOAD);
            return null;
        }
        require(label > 15, DropReason.RESERVED_LABEL);
        require(router.labels.containsKey(label), DropReason.UNKNOWN_LABEL);
        router.count(label, frame.length);
        return router.labels.get(label);
    }

    private Object byAddress() {
        int total = soundLength(packet);
        IpAddress destination =
                IpAddress.of(version() == 4 ? Arrays.copyOfRange(packet, 16, 20) : Arrays.copyOfRange(packet, 24, 40));
        if (LOCAL.stream().anyMatch(prefix -> prefix.contains(destination))
                || (version() == 6 && u16(packet, 8) >> 6 == 0x3FA)) {
            return Target.HOST;
        }
        IpAddress source =
                IpAddress.of(version() == 4 ? Arrays.copyOfRange(packet, 12, 16) : Arrays.copyOfRange(packet, 8, 24));
        require((frame[0] & 1) == 0 || strippedBytes > 0, DropReason.LINK_BROADCAST);
        require(MARTIANS.stream().noneMatch(prefix -> prefix.contains(source)), DropReason.BAD_SOURCE);
        trimmedBytes += packet.length - total;
        packet = Arrays.copyOf(packet, total);
        NaiveRouter.Route route = router.route(destination, trafficClass());
        router.count(route, frame.length);
        return router.routes.get(route);
    }

    private Hop follow(Object target, int trafficClass) {
        List<Way> ways = router.chain(target, trafficClass, false, this::hash);
        Hop hop = ways.get(ways.size() - 1).hop();
        List<Way> run = new ArrayList<>();
        for (Way way : ways) {
            if (way.pop() && !run.isEmpty()) {
                apply(run, false);
                run.clear();
            }
            run.add(way);
        }
        apply(run, hop != null);
        if (hop == null || !router.down.contains(hop.signal())) {
            return hop;
        }
        List<Way> around = router.chain(router.bypass(hop, trafficClass), trafficClass, true, this::hash);
        push(around, trafficClass, bypassTtl, bypassTtl);
        around.forEach(way -> router.charge(way, frame.length));
        return around.get(around.size() - 1).hop();
    }

    /** Applies legs as one, of which only the first may pop. */
    private void apply(List<Way> run, boolean leaves) {
        boolean replaces = run.get(0).pop() && labelled;
        boolean pushes = run.stream().anyMatch(way -> !way.push().isEmpty());
        if (!pushes && !leaves) {
            if (replaces) {
                pop();
            }
        } else if (!pushes && replaces) {
            popAndLeave();
        } else {
            decrement();
            int ttl = ttl();
            int trafficClass = trafficClass();
            int fresh = model == TtlModel.UNIFORM ? ttl : router.config.pipeTtl();
            if (replaces) {
                strip();
            }
            push(run, trafficClass, replaces ? ttl : fresh, fresh);
            bypassTtl = ttl();
        }
        run.forEach(way -> router.charge(way, frame.length));
    }

    private void popAndLeave() {
        if (model == TtlModel.PIPE) {
            pop();
            if (labelled && label() == 7) {
                popEntropy();
            }
        }
        decrement();
        bypassTtl = ttl();
        if (model != TtlModel.PIPE) {
            pop();
        }
    }

    private void push(List<Way> ways, int trafficClass, int lowestTtl, int otherTtl) {
        int count = ways.stream()
                .mapToInt(way -> way.push().size() + (way.entropy() ? 2 : 0))
                .sum();
        require(
                (packet.length + trimmedBytes - lowestBytes()) / 4 + count <= router.config.maxStackDepth(),
                DropReason.STACK_TOO_DEEP);
        int ttl = lowestTtl;
        for (Way way : ways) {
            if (way.entropy()) {
                pushOne(16 + NaiveGroup.bucket(hash(), router.config.seed(), -1, (1 << 20) - 16), trafficClass, 0);
                pushOne(7, trafficClass, ttl);
            }
            for (int i = way.push().size() - 1; i >= 0; i--) {
                pushOne(way.push().get(i), trafficClass, ttl);
                ttl = otherTtl;
            }
        }
    }

    private void pushOne(int label, int trafficClass, int ttl) {
        packet = join(Frames.entry(new Frames.Label(label, trafficClass, ttl), !labelled), packet);
        labelled = true;
    }

    /** What is left of the packet as it arrived. */
    private int lowestBytes() {
        return arrivedBytes - strippedBytes;
    }

    private void strip() {
        labelled = !isBottom();
        packet = from(packet, 4);
        strippedBytes = Math.max(strippedBytes, arrivedBytes - trimmedBytes - packet.length);
    }

    private void pop() {
        int ttl = ttl();
        strip();
        requireReadable();
        if (model == TtlModel.UNIFORM) {
            setTtl(ttl);
        }
    }

    private void popEntropy() {
        require(!isBottom(), DropReason.BAD_ENTROPY_LABEL);
        pop();
        pop();
    }

    private void decrement() {
        boolean owed = model == TtlModel.UNIFORM ? decrementedAt == Integer.MAX_VALUE : packet.length < decrementedAt;
        if (owed) {
            require(ttl() > 1, DropReason.TTL_EXPIRED);
            setTtl(ttl() - 1);
            decrementedAt = packet.length;
        }
    }

    private String send(Hop hop) {
        int stack = 0;
        boolean more = labelled;
        while (more && stack + 4 <= packet.length) {
            more = (packet[stack + 2] & 1) == 0;
            stack += 4;
        }
        if (packet.length + trimmedBytes > arrivedBytes) {
            require(!more, DropReason.TRUNCATED);
            require(stack / 4 <= router.config.maxStackDepth(), DropReason.STACK_TOO_DEEP);
        }
        require(hop.mac() != NextHop.UNRESOLVED, DropReason.UNRESOLVED_NEXT_HOP);
        byte[] header = join(bytes(hop.mac(), 6), bytes(Rig.PORT_MAC + hop.port(), 6));
        for (int i = 0; i < hop.vlans().size(); i++) {
            header = join(
                    header,
                    bytes(i + 1 < hop.vlans().size() ? 0x88A8 : 0x8100, 2),
                    bytes(hop.vlans().get(i), 2));
        }
        byte[] prefix = join(
                header,
                bytes(labelled ? Frames.MPLS : version() == 4 ? Frames.IPV4 : Frames.IPV6, 2),
                Arrays.copyOf(packet, stack));
        byte[] payload = from(packet, stack);
        require(packet.length <= hop.mtu() || !more, DropReason.MTU_EXCEEDED);
        List<byte[]> pieces = packet.length <= hop.mtu() ? List.of(payload) : fragments(payload, hop.mtu() - stack);
        return String.join(
                " ",
                pieces.stream()
                        .map(piece -> hop.port() + ":" + HexFormat.of().formatHex(join(prefix, piece)))
                        .toList());
    }

    private int hash() {
        require(key != null, DropReason.TRUNCATED);
        return router.config.hash().name().equals("crc32")
                ? NaiveHash.crc32(key)
                : NaiveHash.fast(router.config.seed(), key);
    }

    private void requireReadable() {
        if (labelled) {
            require(packet.length >= 4, DropReason.TRUNCATED);
        } else {
            requireIp(packet);
        }
    }

    private int version() {
        return u8(packet, 0) >> 4;
    }

    private int label() {
        return i32(packet, 0) >>> 12;
    }

    private boolean isBottom() {
        return (packet[2] & 1) == 1;
    }

    private int trafficClass() {
        return labelled ? packet[2] >> 1 & 7 : version() == 4 ? u8(packet, 1) >> 5 : packet[0] >> 1 & 7;
    }

    private int ttlAt() {
        return labelled ? 3 : version() == 4 ? 8 : 7;
    }

    private int ttl() {
        return u8(packet, ttlAt());
    }

    private void setTtl(int ttl) {
        if (!labelled && version() == 4) {
            packet = Frames.with16(packet, 10, Math.floorMod(u16(packet, 10) + (ttl() - ttl) * 256, 0xFFFF));
        }
        packet[ttlAt()] = (byte) ttl;
    }
}
