package dev.switchback.control.plan;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.switchback.control.internal.plan.HardwareNeeds;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DeviceFileTest {
    static final String EVERY_KEY = """
            {"version": 1, "name": "line card", "los_delay": "2ms", "switchover_base": 1.5, "switchover_per_group": "10us",
             "switchover_per_entry": "500 ns", "notice_delay": "0.1s", "bfd_min_interval": "3.3ms", "max_push": 2,
             "hash_depth": 4, "buckets": 16, "max_legs": 1, "max_groups": 3, "max_ilm": 1, "max_bfd_sessions": 1}
            """;

    @TempDir
    Path folder;

    @Test
    void readsEveryKey() throws IOException {
        assertThat(read(EVERY_KEY))
                .isEqualTo(new Device(
                        "line card",
                        new Device.Timing(2_000_000, 1_500_000, 10_000, 500, 100_000_000, 3_300_000),
                        new Device.Limits(2, 4, 16, 1, 3, 1, 1)));
    }

    @Test
    void anEmptyObjectIsIdealAndNamedAfterItsFile() throws IOException {
        assertThat(read("{}")).isEqualTo(new Device("asic", Device.IDEAL.timing(), Device.IDEAL.limits()));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            "max_psuh": 3                  | The nearest is 'max_push'
            "max_push": 0                  | leave it out for no limit
            "max_push": 3, "max_push": 4   | appears twice
            "los_delay": -1                | '-1' is not a time
            "los_delay": "2h"              | longer than an hour
            "los_delay": [1]               | is a list
            "future": 1, "version": 2      | device of format version 2
            """)
    void aFaultIsToldByItsLine(String member, String cause) {
        assertThatThrownBy(() -> read("{\n" + member + "\n}"))
                .isInstanceOf(InputException.class)
                .hasMessageStartingWith(folder.resolve("asic.json") + ":2: ")
                .hasMessageContaining(cause);
    }

    @Test
    void tablesAreHeldAgainstEachLimit() throws IOException {
        assertThat(HardwareNeeds.beyond(
                        read(EVERY_KEY), Fixtures.plan(folder).routers().get(0)))
                .containsExactly(
                        "max_push is 2, but the tables need 4 labels in one push",
                        "max_legs is 1, but the tables need 2 legs in one group",
                        "max_ilm is 1, but the tables need 2 incoming labels",
                        "max_bfd_sessions is 1, but the tables need 2 BFD sessions");
    }

    private Device read(String text) throws IOException {
        return DeviceFile.read(Files.writeString(folder.resolve("asic.json"), text));
    }
}
