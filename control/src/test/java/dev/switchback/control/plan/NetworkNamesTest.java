package dev.switchback.control.plan;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import org.junit.jupiter.api.Test;

class NetworkNamesTest {
    private final Network network = Network.builder()
            .link("New York", "a:b", 1, 1, 1)
            .link("New York", "Chicago", 1, 1, 1)
            .link("Chicago", "New York", 1, 1, 1)
            .build();

    @Test
    void aNameMayHoldAColonAndGivesTheDirection() {
        assertThat(network.findArc("New York:a:b")).isEqualTo(0);
        assertThat(network.findArc("a:b:new york")).isEqualTo(1);
    }

    @Test
    void parallelLinksMustBeNamedById() {
        assertThatThrownBy(() -> network.findArc("Chicago:New York")).hasMessageContaining("link=1, link=2");
        assertThat(network.linkName(2)).isEqualTo("link=2");
        assertThat(network.findArc("link=2")).isEqualTo(4);
    }

    @Test
    void anUnknownNodeGetsTheNearestName() {
        assertThatThrownBy(() -> network.findArc("Chicgo:New York"))
                .isInstanceOf(InputException.class)
                .hasMessageContaining("nearest is 'Chicago'");
    }
}
