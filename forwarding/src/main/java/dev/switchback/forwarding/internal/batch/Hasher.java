package dev.switchback.forwarding.internal.batch;

import dev.switchback.forwarding.hash.FlowHash;
import dev.switchback.forwarding.hash.internal.FastHash;
import dev.switchback.forwarding.internal.table.EngineSettings;
import dev.switchback.forwarding.packet.DropReason;
import dev.switchback.forwarding.packet.internal.FlowKey;

/** Hashes frames as they arrived, each at most once. For one worker. */
public final class Hasher {
    static final int NOT_TRIED = 0;

    private static final int HASHED = 1;
    private static final int KEYLESS = 2;
    private static final int FAILED = 3;

    private final PacketState packet;
    private final FlowHash function;
    private final int seed;
    private final FlowKey key;
    private final DefaultHasher shortcut;
    private final boolean isDefault;

    public Hasher(EngineSettings settings, PacketState packet) {
        this.packet = packet;
        function = settings.hash();
        seed = settings.seed();
        key = new FlowKey(settings.hashDepth(), settings.hashPayload(), settings.hashPorts());
        shortcut = new DefaultHasher(settings, key);
        isDefault = function instanceof FastHash;
    }

    /** The hash of a frame that has a target, unsigned, or a negative number if it has none. */
    public long of(long frame) {
        int state = FrameRecord.hashState(frame);
        if (state != NOT_TRIED) {
            return state == HASHED ? Integer.toUnsignedLong(FrameRecord.hash(frame)) : -state;
        }
        long hash = isDefault ? shortcut.of(frame) : DefaultHasher.UNUSUAL;
        if (hash < 0) {
            return byKey(frame);
        }
        FrameRecord.setHash(frame, HASHED, (int) hash);
        return hash;
    }

    private long byKey(long frame) {
        boolean labelled = (FrameRecord.poppedBytes(frame) | (FrameRecord.kind(frame) & FrameRecord.LABEL)) != 0;
        long hash = compute(FrameRecord.first(frame), FrameRecord.end(frame), labelled);
        FrameRecord.setHash(frame, stateOf(hash), (int) hash);
        return hash;
    }

    /** Gives the {@link PacketState} its hash unless it has it, and says whether it has it now. */
    public boolean ensure() {
        if (packet.hashState == NOT_TRIED) {
            long hash = compute(packet.first, packet.end, packet.arrivedLabelled);
            packet.hashState = stateOf(hash);
            packet.hash = (int) hash;
        }
        return packet.hashState == HASHED;
    }

    /** Why the {@link PacketState} has no hash. */
    public DropReason fault() {
        return packet.hashState == KEYLESS ? DropReason.TRUNCATED : DropReason.HASH_FAILED;
    }

    private static int stateOf(long hash) {
        return hash < 0 ? (int) -hash : HASHED;
    }

    /** The unsigned hash, or the negated state. */
    private long compute(long first, long end, boolean labelled) {
        int words = labelled ? key.ofStack(first, end) : key.ofIp(first, end, 0);
        if (words == FlowKey.TRUNCATED) {
            return -KEYLESS;
        }
        try {
            return Integer.toUnsignedLong(function.hash(seed, key.words(), words));
        } catch (Throwable anything) {
            return -FAILED;
        }
    }
}
