package dev.switchback.bench.peers;

import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The result of one race. The two times are those of the pair of slices with the median ratio.
 *
 * @param ratioLow the lower quartile of the pairs' ratios
 * @param oursBytes our tables, off the heap and on it, in the rows that compare memory
 * @param met whether the ratio and the memory are within their targets
 */
public record RaceResult(
        String workload,
        String peer,
        double oursNs,
        double peerNs,
        double ratio,
        double ratioLow,
        double ratioHigh,
        int pairs,
        double target,
        @Nullable Long oursBytes,
        @Nullable Long oursHeapBytes,
        @Nullable Long peerBytes,
        @Nullable Long targetBytes,
        boolean met) {

    static RaceResult of(Race race, List<ForkResult> forks) {
        List<SlicePair> pairs = forks.stream()
                .flatMap(result -> result.pairs().stream())
                .sorted(Comparator.comparingDouble(SlicePair::ratio))
                .toList();
        SlicePair median = pairs.get(pairs.size() / 2);
        ForkResult.Memory memory = forks.get(0).memory();
        long oursBytes = memory == null ? 0 : memory.offHeapBytes() + memory.heapBytes();
        long targetBytes = (long) race.targetMib() << 20;
        return new RaceResult(
                race.workload(),
                race.peer(),
                median.oursNs(),
                median.peerNs(),
                median.ratio(),
                pairs.get(pairs.size() / 4).ratio(),
                pairs.get(pairs.size() * 3 / 4).ratio(),
                pairs.size(),
                race.target(),
                memory == null ? null : oursBytes,
                memory == null ? null : memory.heapBytes(),
                memory == null ? null : memory.peerBytes(),
                memory == null ? null : targetBytes,
                median.ratio() <= race.target() && oursBytes <= targetBytes);
    }
}
