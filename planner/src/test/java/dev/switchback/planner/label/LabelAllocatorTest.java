package dev.switchback.planner.label;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import org.junit.jupiter.api.Test;

class LabelAllocatorTest {
    @Test
    void tunnelsThatShareARouterNeverShareALabelAndOthersMay() {
        LabelAllocator space = new LabelAllocator(50);
        Random random = new Random(1);
        Set<List<Integer>> used = new HashSet<>();
        int highest = 0;
        for (int tunnel = 0; tunnel < 30_000; tunnel++) {
            int[] nodes = random.ints(0, 50).distinct().limit(4).toArray();
            int label = space.allocate(nodes);
            highest = Math.max(highest, label);
            assertThat(label).isGreaterThanOrEqualTo(16);
            assertThat(Arrays.stream(nodes).allMatch(node -> used.add(List.of(node, label))))
                    .isTrue();
        }
        assertThat(highest).isLessThan(10_000);
    }
}
