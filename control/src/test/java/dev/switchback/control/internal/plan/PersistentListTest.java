package dev.switchback.control.internal.plan;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PersistentListTest {
    @ParameterizedTest
    @ValueSource(ints = {0, 31, 32, 1023, 1024, 1025})
    void agreesWithAnArrayListAndLeavesEarlierVersionsAlone(int size) {
        Random random = new Random(size);
        List<Integer> first = IntStream.range(0, size).boxed().toList();
        List<Integer> model = new ArrayList<>(first);
        PersistentList<Integer> start = PersistentList.from(first);
        PersistentList<Integer> list = start;
        for (int step = 0; step < 400; step++) {
            int choice = model.isEmpty() ? 0 : random.nextInt(4);
            if (choice < 2) {
                list = list.with(model.size(), -step);
                model.add(-step);
                continue;
            }
            int index = random.nextInt(model.size());
            if (choice == 2) {
                list = list.with(index, -step);
                model.set(index, -step);
            } else {
                list = list.withLastMovedTo(index);
                model.set(index, model.get(model.size() - 1));
                model.remove(model.size() - 1);
            }
        }
        assertThat(list).isEqualTo(model);
        assertThat(start).isEqualTo(first);
    }
}
