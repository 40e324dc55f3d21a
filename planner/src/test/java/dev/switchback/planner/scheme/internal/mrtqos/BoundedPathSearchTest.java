package dev.switchback.planner.scheme.internal.mrtqos;

import static org.assertj.core.api.Assertions.assertThat;

import dev.switchback.control.plan.Network;
import dev.switchback.planner.graph.ArcPath;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class BoundedPathSearchTest {
    @Test
    void givesEveryPathWithinTheBoundsOnceAndShortestFirst() {
        List<MrtQosOptions> all = List.of(
                Cases.settings(),
                Cases.settings("max-hops", "3"),
                Cases.settings("max-delay", "9ms"),
                Cases.settings("max-hops", "4", "max-delay", "11ms"));
        for (long seed = 0; seed < 60; seed++) {
            Network network = Cases.crowded(seed, "none").network();
            for (MrtQosOptions bounds : all) {
                IntStream.range(0, network.arcCount()).forEach(arc -> check(network, bounds, arc));
            }
        }
    }

    @Test
    void parallelLinksMakeDifferentPaths() {
        Network network = Network.builder()
                .link("A", "B", 1, 1, 1)
                .link("A", "B", 1, 1, 4)
                .link("B", "C", 1, 1, 1)
                .link("A", "C", 1, 1, 1)
                .build();
        BoundedPathSearch fromAToC =
                new BoundedPathSearch(network, Cases.settings(), network.findArc("A:C"), arc -> true);

        assertThat(List.of(fromAToC.next().orElseThrow(), fromAToC.next().orElseThrow()))
                .extracting(ArcPath::weight)
                .containsExactly(2.0, 5.0);
        assertThat(fromAToC.next()).isEmpty();
    }

    private static void check(Network network, MrtQosOptions bounds, int arc) {
        int full = (arc + 3) % network.arcCount();
        BoundedPathSearch splicer = new BoundedPathSearch(network, bounds, arc, other -> other != full);
        List<ArcPath> given = Stream.generate(splicer::next)
                .takeWhile(Optional::isPresent)
                .map(Optional::orElseThrow)
                .toList();
        assertThat(given)
                .isSortedAccordingTo(Comparator.comparingDouble(ArcPath::weight))
                .containsExactlyInAnyOrderElementsOf(Cases.waysAround(network, arc).stream()
                        .filter(path -> path.hops() <= bounds.maxHops() && path.delayMs() <= bounds.maxDelayMs())
                        .filter(path -> path.arcs().noneMatch(used -> used == full))
                        .toList());
    }
}
