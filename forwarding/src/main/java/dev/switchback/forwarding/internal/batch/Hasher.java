package dev.switchback.forwarding.internal.batch;

import dev.switchback.forwarding.hash.FlowHash;
import dev.switchback.forwarding.hash.internal.FastHash;
import dev.switchback.forwarding.internal.table.EngineSettings;
import dev.switchback.forwarding.packet.DropReason;
import dev.switchback.forwarding.packet.internal.FlowKey;
import dev.switchback.forwarding.packet.internal.Ipv4;
import dev.switchback.forwarding.packet.internal.Ipv6;
import dev.switchback.forwarding.packet.internal.Wire;

/** Hashes frames as they arrived, for one worker. */
public final class Hasher {
    /** Whether the hash is the built-in one, which is cheap enough to take for every IP packet as it is checked. */
    public final boolean isDefault;

    private final Batch batch;
    private final FlowHash function;
    private final int seed;
    private final FlowKey key;

    /** The frames that could not be hashed, and of those, the ones that have no key. */
    private long failed;

    private long keyless;

    public Hasher(EngineSettings settings, Batch batch) {
        this.batch = batch;
        function = settings.hash();
        isDefault = function instanceof FastHash;
        seed = settings.seed();
        key = new FlowKey(settings.hashDepth(), settings.hashPayload(), settings.hashPorts());
    }

    /** Forgets the hashes of these frames. */
    public void forget(long frames) {
        batch.hashed &= ~frames;
        failed &= ~frames;
    }

    /** Gives a frame's record its hash unless it has it, and says whether it has it now. */
    public boolean ensure(long frame, long bit) {
        return (batch.hashed & bit) != 0 || ((failed & bit) == 0 && hash(frame, bit));
    }

    /** Why a frame could not be hashed. */
    public DropReason fault(long bit) {
        return (keyless & bit) != 0 ? DropReason.TRUNCATED : DropReason.HASH_FAILED;
    }

    private boolean hash(long frame, long bit) {
        long first = FrameRecord.first(frame);
        long end = FrameRecord.end(frame);
        int words = (batch.arrivedLabelled & bit) != 0 ? key.ofStack(first, end) : key.ofIp(first, end, 0);
        if (words == FlowKey.TRUNCATED) {
            keyless |= bit;
            failed |= bit;
            return false;
        }
        int hash;
        try {
            hash = function.hash(seed, key.words(), words);
        } catch (Throwable anything) {
            keyless &= ~bit;
            failed |= bit;
            return false;
        }
        FrameRecord.setHash(frame, hash);
        batch.hashed |= bit;
        return true;
    }

    /** The default hash of a whole IPv4 packet without options, and with four bytes or more after its header. */
    public int defaultOfIpv4(long ip) {
        int ports = key.ipv4Ports(ip, Ipv4.BYTES, Ipv4.BYTES + 4);
        return FastHash.ofIpv4(seed, Wire.i64(ip + Ipv4.SOURCE), Wire.u8(ip + Ipv4.PROTOCOL), ports);
    }

    /** The default hash of a whole IPv6 packet. */
    public int defaultOfIpv6(long ip, long end) {
        return FastHash.ofIpv6(
                seed,
                Wire.i64(ip + Ipv6.SOURCE),
                Wire.i64(ip + Ipv6.SOURCE + 8),
                Wire.i64(ip + Ipv6.DESTINATION),
                Wire.i64(ip + Ipv6.DESTINATION + 8),
                key.ipv6Tail(ip, end));
    }
}
