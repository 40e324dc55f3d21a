package dev.switchback.testbed.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A slip of {@code -o} does not cost the user a table that they typed. */
class SparedInputTest {
    private static final String LINKS = "from,to\nA,B\nB,C\nC,A\n";
    private static final String DEMANDS = "from,to,rate\nA,B,1G\n";

    @Test
    void theOutputMayNotBeAnInput(@TempDir Path folder) throws IOException {
        Path links = Files.writeString(folder.resolve("links.csv"), LINKS);
        Path demands = Files.writeString(folder.resolve("demands.csv"), DEMANDS);
        Path offers = Files.writeString(folder.resolve("offers.csv"), "from,to,capacity\nA,B,1G\n");

        refused("plan", links, "--scheme=lfa", "-o", folder.resolve("./links.csv"));
        refused("plan", links, "--demands", demands, "--scheme=lfa", "-o", demands);
        refused("bypass", "select", links, "--offers", offers, "-o", links);
        refused("bypass", "select", links, "--offers", offers, "-o", offers);
        refused("plan", links, "--scheme=rein", "--offers", offers, "-o", offers);

        assertThat(links).hasContent(LINKS);
        assertThat(demands).hasContent(DEMANDS);
    }

    private static void refused(Object... command) {
        assertThat(Cli.run(command).expect(2).err()).hasLineCount(1).contains("would be overwritten by the output");
    }
}
