package dev.switchback.control.internal.text;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.switchback.control.plan.InputException;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class UnitsTest {
    @ParameterizedTest
    @CsvSource({"10G, 1e10", "2.5Gbps, 2.5e9", "2.5 Gbit/s, 2.5e9", "100m, 1e8", "64 kb/s, 64e3", "1E+10, 1e10", "7, 7"
    })
    void readsRates(String text, double bps) {
        assertThat(Units.rateBps(text)).isEqualTo(bps);
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "-1G", "10 GB/s", "10GBps", "NaN", "Infinity", "10X", "1,5G"})
    void refusesWhatIsNoRateInBits(String text) {
        assertThatThrownBy(() -> Units.rateBps(text))
                .isInstanceOf(InputException.class)
                .hasMessageContaining("not a rate");
    }

    @ParameterizedTest
    @CsvSource({
        "3.3ms, 3300000",
        "5, 5000000",
        "500us, 500000",
        "500\u00b5s, 500000",
        "2 s, 2000000000",
        "2min, 120000000000"
    })
    void readsTimes(String text, long ns) {
        assertThat(Units.timeNs(text)).isEqualTo(ns);
    }

    @ParameterizedTest
    @ValueSource(strings = {"0.05", "5%", "1/20"})
    void readsFractions(String text) {
        assertThat(Units.fraction(text)).isEqualTo(0.05);
    }
}
