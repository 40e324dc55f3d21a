package dev.switchback.forwarding.packet;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class AddressTest {
    @ParameterizedTest
    @CsvSource({
        "192.0.2.1, 192.0.2.1/32",
        "0.0.0.0/0, 0.0.0.0/0",
        "::/0, ::/0",
        "2001:0DB8:0:0:1:0:0:1, 2001:db8::1:0:0:1/128",
        "2001:db8:0:1:1:1:1:1, 2001:db8:0:1:1:1:1:1/128",
        "::ffff:127.0.0.0/104, ::ffff:7f00:0/104"
    })
    void printsAsRfc5952Says(String given, String canonical) {
        assertThat(Prefix.parse(given)).hasToString(canonical);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "",
                "localhost",
                "1.2.3",
                "1.2.3.4.5",
                "1..3.4",
                "1.2.3.+4",
                "1.2.3.256",
                "01.2.3.4",
                "1.2.3.4/33",
                "1.2.3.4/24",
                "1.2.3.4/",
                "1:2",
                "fe80::1%1"
            })
    void refusesWhatIsNoPrefix(String text) {
        assertThatIllegalArgumentException().isThrownBy(() -> Prefix.parse(text));
    }

    @Test
    void macAddresses() {
        assertThat(MacAddress.parse("2-0-A-b-0-ff")).isEqualTo(0x02000A0B00FFL);
        assertThat(MacAddress.format(0x02000A0B00FFL)).isEqualTo("02:00:0a:0b:00:ff");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> MacAddress.parse("02:00"))
                .withMessageContaining("02:00");
    }
}
