package dev.switchback.planner.format;

import dev.switchback.control.internal.csv.Limits;
import dev.switchback.control.internal.csv.SourceText;
import dev.switchback.control.internal.text.Units;
import dev.switchback.control.plan.Demand;
import dev.switchback.control.plan.Network;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Gathers one demand matrix or many. Rows of the same pair and class add up; zeros and the diagonal are dropped. */
final class DemandSeries {
    private static final double TINY_BPS = 10_000;
    private static final Comparator<Demand> ORDER = Comparator.comparingInt(Demand::source)
            .thenComparingInt(Demand::target)
            .thenComparingInt(Demand::trafficClass);

    private final List<List<Demand>> matrices = new ArrayList<>();
    private final List<String> names = new ArrayList<>();
    private long total;
    private @Nullable List<Demand> mean;

    /** One matrix of the series, as it is filled in. */
    final class Matrix {
        private final SourceText source;
        private final List<Demand> rows = new ArrayList<>();

        private Matrix(SourceText source) {
            this.source = source;
        }

        void add(long line, int from, int to, double rateBps) {
            add(line, new Demand(from, to, rateBps));
        }

        void add(long line, Demand demand) {
            if (demand.rateBps() > 0 && demand.source() != demand.target()) {
                source.limit(line, rows.size() + 1L, Limits.DEMANDS, "demands");
                source.limit(line, ++total, Limits.SERIES_DEMANDS, "demands in a series");
                rows.add(demand);
                mean = null;
            }
        }
    }

    /** Starts the next matrix. */
    Matrix start(SourceText source) {
        return start(source, "");
    }

    /** Starts a matrix that its file gives a name or a time. With an empty one, it goes by the file's name. */
    Matrix start(SourceText source, String name) {
        names.add(name.isEmpty() ? String.valueOf(source.file().getFileName()) : name);
        source.limit(0, matrices.size() + 1L, Limits.MATRICES, "matrices");
        Matrix matrix = new Matrix(source);
        matrices.add(matrix.rows);
        mean = null;
        return matrix;
    }

    int size() {
        return matrices.size();
    }

    List<List<Demand>> matrices() {
        return size() == 1
                ? List.of(mean())
                : matrices.stream().map(DemandSeries::summed).toList();
    }

    /** The matrices by name. Those that share a name are numbered from 1, as in {@code X01 #17}. */
    Map<String, List<Demand>> byName() {
        Map<String, Long> uses = names.stream().collect(Collectors.groupingBy(name -> name, Collectors.counting()));
        Map<String, Integer> seen = new HashMap<>();
        Map<String, List<Demand>> byName = new LinkedHashMap<>();
        for (int i = 0; i < size(); i++) {
            String name = names.get(i);
            int number = seen.merge(name, 1, Integer::sum);
            byName.put(uses.getOrDefault(name, 0L) > 1 ? name + " #" + number : name, summed(matrices.get(i)));
        }
        return byName;
    }

    List<Demand> mean() {
        if (mean == null) {
            List<Demand> sums = summed(matrices.stream().flatMap(List::stream).toList());
            if (sums.size() > Limits.DEMANDS) {
                throw Limits.exceeded(Limits.DEMANDS, "demands in the mean of the series");
            }
            mean = size() == 1
                    ? sums
                    : sums.stream()
                            .map(sum -> withRate(sum, sum.rateBps() / size()))
                            .toList();
        }
        return mean;
    }

    /** Warns of demands that are so small beside the links that their unit must be missing. There must be some. */
    void warnOfMissingUnit(Network network, Path file, ReadingNotes notes) {
        double[] ratesBps =
                mean().stream().mapToDouble(Demand::rateBps).sorted().toArray();
        double medianBps = ratesBps[ratesBps.length / 2];
        if (medianBps < TINY_BPS
                && network.links().stream().anyMatch(link -> link.forward().capacityBps() >= 100 * TINY_BPS)) {
            notes.warn(file + ": the median demand is only " + Units.showRate(medianBps)
                    + "; a rate with no unit is bit/s, so write 10G, or 'rate (Gbps)' in the header");
        }
    }

    void scale(double factor) {
        matrices.forEach(rows -> rows.replaceAll(demand -> withRate(demand, demand.rateBps() * factor)));
        mean = null;
    }

    private static List<Demand> summed(List<Demand> rows) {
        List<Demand> sums = new ArrayList<>();
        for (Demand row : rows.stream().sorted(ORDER).toList()) {
            int last = sums.size() - 1;
            if (last >= 0 && ORDER.compare(sums.get(last), row) == 0) {
                sums.set(last, withRate(row, sums.get(last).rateBps() + row.rateBps()));
            } else {
                sums.add(row);
            }
        }
        return List.copyOf(sums);
    }

    private static Demand withRate(Demand demand, double rateBps) {
        return new Demand(demand.source(), demand.target(), rateBps, demand.trafficClass());
    }
}
