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
public record Row(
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

    static Row of(Course course, List<Heat> heats) {
        List<Pair> pairs = heats.stream()
                .flatMap(heat -> heat.pairs().stream())
                .sorted(Comparator.comparingDouble(Pair::ratio))
                .toList();
        Pair median = pairs.get(pairs.size() / 2);
        Heat.Memory memory = heats.get(0).memory();
        long oursBytes = memory == null ? 0 : memory.offHeapBytes() + memory.heapBytes();
        long targetBytes = (long) course.targetMib() << 20;
        return new Row(
                course.workload(),
                course.peer(),
                median.oursNs(),
                median.peerNs(),
                median.ratio(),
                pairs.get(pairs.size() / 4).ratio(),
                pairs.get(pairs.size() * 3 / 4).ratio(),
                pairs.size(),
                course.target(),
                memory == null ? null : oursBytes,
                memory == null ? null : memory.heapBytes(),
                memory == null ? null : memory.peerBytes(),
                memory == null ? null : targetBytes,
                median.ratio() <= course.target() && oursBytes <= targetBytes);
    }
}
