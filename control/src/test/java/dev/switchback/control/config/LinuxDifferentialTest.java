package dev.switchback.control.config;

import static org.assertj.core.api.Assertions.assertThat;

import dev.switchback.testing.Needs;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Gives random commands to Linux, in a network namespace that ends with its process, and to our reader. After each command
 * that Linux accepts, both must route every destination alike. So must what Linux then lists, as text and as JSON. Set
 * {@code -Dseeds=N} for a longer search.
 */
class LinuxDifferentialTest {
    private static final int COMMANDS = 70;
    private static final String PORTS = "link set eth0 up\nlink set eth1 up\nlink set eth2 up\nlink set eth3 up\n"
            + "addr add 192.0.2.1/24 dev eth0\n";
    private static final String SET_UP = """
            for setting in ipv4/ip_forward ipv6/conf/all/forwarding; do echo 1 > /proc/sys/net/$setting; done
            for setting in rp_filter promote_secondaries; do
                for device in all default; do echo 0 > /proc/sys/net/ipv4/conf/$device/$setting; done
            done
            ip -batch links
            ip -force -oneline -batch commands > answers 2> errors
            for style in -s -d -j; do
                for listing in address nexthop route '-6 route'; do ip $style $listing; done > listing$style
            done
            """;

    /** IPv6 caches one route on each nexthop object until any route is set, and {@code route get} trips over that. */
    private static final String EMPTY_THE_CACHE = "route replace blackhole 100::/64 table 9";

    private static final Pattern FAILURE = Pattern.compile("Command failed commands:(\\d+)");
    private static final Pattern PATH = Pattern.compile("(?:via (\\S+) )?dev (\\S+)(?: weight (\\d+))?(.*)");

    @TempDir
    Path folder;

    static IntStream seeds() {
        return IntStream.range(0, Integer.getInteger("seeds", 12));
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void weRouteAsLinuxDoes(int seed) throws IOException, InterruptedException {
        Needs.root();
        Needs.program("ip");
        List<String> commands = accepted(new RandomCommands(seed).take(COMMANDS));
        assertThat(commands).hasSizeGreaterThan(COMMANDS / 4);
        List<String> batch = new ArrayList<>();
        for (String command : commands) {
            // Asking for a device makes Linux finish bringing it up, which it would otherwise do a moment later.
            batch.addAll(
                    List.of(command, "link show " + (command.startsWith("link") ? command.split(" ", -1)[2] : "lo")));
            for (String destination : RandomCommands.DESTINATIONS) {
                String packet = destination + (destination.contains(":") ? " from 2001:db8:f::9" : " from 192.0.2.9");
                batch.addAll(List.of(
                        EMPTY_THE_CACHE,
                        "route get " + packet + " iif eth0",
                        "route get fibmatch " + packet + " iif eth0"));
            }
        }
        Set<Integer> failed = run(batch);
        Iterator<String> answers = Files.readAllLines(folder.resolve("answers")).stream()
                .filter(answer -> answer.contains(" dev "))
                .iterator();
        StringBuilder script = new StringBuilder(PORTS);
        List<Answer> linux = new ArrayList<>();
        int line = 0;
        for (String command : commands) {
            assertThat(failed).as("Linux refuses on a second run: %s", command).doesNotContain(line);
            line += 2;
            linux.clear();
            for (String destination : RandomCommands.DESTINATIONS) {
                line++;
                String chosen = failed.contains(line++) ? "" : answers.next();
                linux.add(new Answer(destination, chosen, failed.contains(line++) ? "" : answers.next()));
            }
            assertRoutes(script.append(command).append('\n').toString(), linux);
        }
        // An address brings a route to its subnet unless the listing of routes names that subnet.
        String listed = Files.readString(folder.resolve("listing-s"));
        linux.removeIf(answer -> answer.destination.matches("10\\.0\\..*|2001:db8:\\d::77")
                && !listed.contains(
                        answer.destination.replaceAll("\\.\\d+$", ".0/").replace("::77", "::/")));
        for (String style : List.of("-s", "-d", "-j")) {
            assertRoutes(Files.readString(folder.resolve("listing" + style)), linux);
        }
    }

    /** What {@code ip route get} printed, without and with {@code fibmatch}; empty if it found no way. */
    private record Answer(String destination, String chosen, String matched) {
        boolean allows(String ours) {
            if (chosen.isEmpty()) {
                return ours.equals(TableLookup.NOWHERE);
            }
            return List.of(ours.replaceAll(" weight \\d+", "").split(", ", -1)).contains(paths(chosen))
                    && ours.equals(paths(matched));
        }
    }

    private static void assertRoutes(String text, List<Answer> linux) {
        Configuration router = ConfigFileTest.parse(text);
        for (Answer answer : linux) {
            String ours = TableLookup.route(router, answer.destination, 0);
            assertThat(answer.allows(ours))
                    .as("after%n%sLinux has %s, and we have %s", text, answer, ours)
                    .isTrue();
        }
    }

    /** A command that fails half-way may leave something behind, so the rest are run again without it. */
    private List<String> accepted(List<String> commands) throws IOException, InterruptedException {
        Set<Integer> failed = run(commands);
        return failed.isEmpty()
                ? commands
                : accepted(IntStream.range(0, commands.size())
                        .filter(i -> !failed.contains(i))
                        .mapToObj(commands::get)
                        .toList());
    }

    /** Returns the indices of the commands that failed. */
    private Set<Integer> run(List<String> commands) throws IOException, InterruptedException {
        Files.writeString(
                folder.resolve("links"),
                IntStream.range(0, 4)
                                .mapToObj(i -> "link add name eth%d type veth peer name far%<d\nlink set far%<d up\n"
                                        .formatted(i))
                                .collect(Collectors.joining())
                        + "link set lo up\n" + PORTS);
        Files.write(folder.resolve("commands"), commands);
        Process shell = new ProcessBuilder(Needs.program("unshare").toString(), "--net", "sh", "-c", SET_UP)
                .directory(folder.toFile())
                .redirectErrorStream(true)
                .start();
        assertThat(shell.getInputStream()).isEmpty();
        assertThat(shell.waitFor()).isZero();
        Set<Integer> failed = new HashSet<>();
        FAILURE.matcher(Files.readString(folder.resolve("errors")))
                .results()
                .forEach(found -> failed.add(Integer.parseInt(found.group(1)) - 1));
        return failed;
    }

    /** The live paths of the route that {@code ip route get fibmatch} printed. */
    private static String paths(String route) {
        if (route.startsWith("local ")) {
            return TableLookup.LOCAL;
        }
        List<Matcher> live = Arrays.stream(route.split("nexthop ", -1))
                .map(PATH::matcher)
                .filter(path -> path.find() && !path.group(4).contains("dead"))
                .toList();
        return live.stream()
                .map(path -> TableLookup.path(
                        path.group(2),
                        path.group(1),
                        live.size() == 1 || path.group(3) == null ? 1 : Integer.parseInt(path.group(3))))
                .sorted()
                .collect(Collectors.joining(", "));
    }
}
