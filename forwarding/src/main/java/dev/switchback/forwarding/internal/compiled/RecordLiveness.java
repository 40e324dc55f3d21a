package dev.switchback.forwarding.internal.compiled;

import dev.switchback.forwarding.group.internal.Liveness;
import dev.switchback.forwarding.internal.memory.Raw;

/** {@link Liveness} over the records, which it names by their addresses. For one thread. */
public final class RecordLiveness extends Liveness {
    private long version;

    /** Bypasses are read as they are in this version of the tables. */
    public void useVersion(long tablesVersion) {
        version = tablesVersion;
    }

    @Override
    protected boolean ownSignalsAreUp(long leg) {
        return LegRecord.ownSignalsAreUp(leg);
    }

    @Override
    protected long nextHop(long leg) {
        long hop = LegRecord.hop(leg);
        return hop == 0 ? NONE : hop;
    }

    @Override
    protected long nextGroup(long leg) {
        return groupOf(LegRecord.group(leg));
    }

    @Override
    public boolean isUp(long hop) {
        return Raw.u8Acquire(HopRecord.signalAddress(hop)) == 0;
    }

    @Override
    public long bypass(long hop, int trafficClass) {
        return groupOf(VersionedWords.read(HopRecord.bypassAddress(hop, trafficClass), version));
    }

    private static long groupOf(long word) {
        return word == TargetWord.NONE ? NONE : TargetWord.record(word);
    }

    @Override
    protected int legCount(long group) {
        return GroupRecord.legCount(group);
    }

    @Override
    public long leg(long group, int index) {
        return TargetWord.record(GroupRecord.leg(group, index));
    }

    @Override
    protected int minLiveLegs(long group) {
        return GroupRecord.minLiveLegs(group);
    }
}
