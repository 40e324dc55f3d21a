package dev.switchback.control;

import static org.assertj.core.api.Assertions.assertThat;

import dev.switchback.control.config.ConfigFile;
import dev.switchback.control.plan.RouterTables;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SaltsTest {
    private static final int FLOWS = 4000;

    private final Lab lab = new Lab();

    @TempDir
    Path folder;

    @AfterEach
    void close() {
        lab.close();
    }

    @Test
    void twoConfiguredRoutersWithOneSeedAndOnePrefixSplitIndependently() throws IOException {
        Lab.Box first = lab.add(split("default", 1), ControlSettings.builder().start(Start.MANUAL));
        Lab.Box second = lab.add(split("default", 2), ControlSettings.builder().start(Start.MANUAL));
        assertThat(first.loop.engine().config().seed())
                .isEqualTo(second.loop.engine().config().seed());

        int[] paths = new int[4];
        for (int flow = 0; flow < FLOWS; flow++) {
            byte[] frame = Frames.udp("192.0.2.2", "203.0.113.7", 64, 1024 + flow, 9, new byte[18]);
            paths[2 * first.offer(0, frame.clone()) + second.offer(0, frame)]++;
        }

        // A quarter is 1,000, with a standard deviation of 27.
        assertThat(Arrays.stream(paths)).allSatisfy(flows -> assertThat(flows).isBetween(880, 1120));
    }

    @Test
    void saltsAreThoseOfTheManual() throws IOException {
        int neighbour = "10.1.0.2".hashCode();
        assertThat(saltsOf(split("100", 1))).containsExactly(100 + neighbour);
        assertThat(saltsOf(split("default", 1))).containsExactly(31 * "0.0.0.0/0".hashCode() - 1 + neighbour);

        Draft planned = Draft.parallel(0, 2).protect(1, 2);
        assertThat(saltsOf(planned.build())).containsExactly(100);
    }

    private static int[] saltsOf(RouterTables tables) {
        return GroupSalts.assign(tables, new int[] {0}, List.of(), List.of());
    }

    private RouterTables split(String destination, int router) throws IOException {
        String text = """
                ip neigh add 10.N.0.2 lladdr 02:00:00:00:00:20 dev eth0
                ip neigh add 10.N.1.2 lladdr 02:00:00:00:00:21 dev eth1
                ip route add DESTINATION nexthop via 10.N.1.2 nexthop via 10.N.0.2
                """.replace("DESTINATION", destination).replace("N", Integer.toString(router));
        return ConfigFile.read(Files.writeString(folder.resolve("router.conf"), text))
                .tables();
    }
}
