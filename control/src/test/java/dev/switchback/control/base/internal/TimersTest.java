package dev.switchback.control.base.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

class TimersTest {
    @Property(tries = 30, seed = "1")
    void agreesWithAPlainMapOfDeadlines(@ForAll long seed) {
        Random random = new Random(seed);
        Timers timers = new Timers();
        Map<Integer, Long> model = new HashMap<>();
        List<Timer> all = IntStream.range(0, 100)
                .mapToObj(id -> Timer.of(nowNs -> {
                    long earliest = Collections.min(model.values());
                    assertThat(model.remove(id)).isEqualTo(earliest).isLessThanOrEqualTo(nowNs);
                }))
                .toList();
        for (long nowNs = -500; nowNs < 500; nowNs++) {
            int id = random.nextInt(all.size());
            long deadlineNs = random.nextInt(5) == 0 ? Timer.NEVER : nowNs + random.nextInt(200);
            timers.schedule(all.get(id), deadlineNs);
            model.put(id, deadlineNs);

            int ran = timers.run(nowNs, 2);

            assertThat(timers.nextNs())
                    .isEqualTo(model.values().stream().min(Long::compare).orElse(Timer.NEVER));
            assertThat(ran == 2 || timers.nextNs() > nowNs).isTrue();
        }
    }
}
