package dev.switchback.forwarding.internal.batch;

import dev.switchback.forwarding.hash.FlowHash;
import dev.switchback.forwarding.hash.FrameHash;
import dev.switchback.forwarding.hash.internal.FastHash;
import dev.switchback.forwarding.internal.burst.BurstFrames;
import dev.switchback.forwarding.internal.burst.Descriptor;
import dev.switchback.forwarding.internal.compiled.GroupRecord;
import dev.switchback.forwarding.internal.table.EngineSettings;
import dev.switchback.forwarding.packet.DropReason;
import dev.switchback.forwarding.packet.internal.FlowKey;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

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
    private final @Nullable FrameHash device;
    private final FrameFields fields;

    /** The burst under way, if the hash is a device's. */
    private @Nullable BurstFrames burst;

    public Hasher(EngineSettings settings, PacketState packet) {
        this.packet = packet;
        function = settings.hash();
        seed = settings.seed();
        key = new FlowKey(settings.hashDepth(), settings.hashPayload(), settings.hashPorts());
        shortcut = new DefaultHasher(settings, key);
        device = settings.frameHash();
        fields = new FrameFields(settings, key);
        isDefault = device == null && function instanceof FastHash;
    }

    /** Before the stages forward a burst. */
    public void use(BurstFrames frames) {
        if (device != null) {
            burst = frames;
        }
    }

    /** A hash's bucket, of so many, in a group's record; or -1 if a device's hash gives none. */
    public int bucket(long group, int hash, int buckets) {
        return device == null ? GroupRecord.bucket(group, hash, buckets) : bucketOf(device, hash, buckets);
    }

    private static int bucketOf(FrameHash device, int hash, int buckets) {
        try {
            return Objects.checkIndex(device.bucket(hash, buckets), buckets);
        } catch (Throwable anything) {
            return -1;
        }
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
        long first = FrameRecord.first(frame);
        if (burst != null) {
            int index = FrameRecord.index(frame);
            long start = burst.address + Descriptor.offset(burst.inputs[index]);
            fields.read(burst.inPort(index), start, first, FrameRecord.end(frame), labelled);
        }
        long hash = compute(first, FrameRecord.end(frame), labelled);
        FrameRecord.setHash(frame, stateOf(hash), (int) hash);
        return hash;
    }

    /** Gives the {@link PacketState} its hash unless it has it, and says whether it has it now. */
    public boolean ensure() {
        if (packet.hashState == NOT_TRIED) {
            if (device != null) {
                fields.read(packet.inPort, packet.start, packet.first, packet.end, packet.arrivedLabelled);
            }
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

    /** The unsigned hash, or the negated state. A device's hash has had its fields read. */
    private long compute(long first, long end, boolean labelled) {
        int words = device != null ? 0 : labelled ? key.ofStack(first, end) : key.ofIp(first, end, 0);
        if (words == FlowKey.TRUNCATED) {
            return -KEYLESS;
        }
        try {
            return Integer.toUnsignedLong(
                    device != null ? device.hash(fields) : function.hash(seed, key.words(), words));
        } catch (Throwable anything) {
            return -FAILED;
        }
    }
}
