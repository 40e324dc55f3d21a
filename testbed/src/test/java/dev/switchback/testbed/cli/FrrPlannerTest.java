package dev.switchback.testbed.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.switchback.control.internal.io.TextFiles;
import dev.switchback.control.plan.Demand;
import dev.switchback.control.plan.Network;
import dev.switchback.control.plan.Plan;
import dev.switchback.planner.Planner;
import dev.switchback.planner.failure.Scenarios;
import dev.switchback.planner.scheme.Problem;
import dev.switchback.router.internal.live.Lab;
import dev.switchback.testbed.emulation.Emulation;
import dev.switchback.testbed.emulation.Trace;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.assertj.core.api.SoftAssertions;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Our link protection against FRR's, on rings with two chords whose metrics leave no two paths equal. */
@Tag("slow")
class FrrPlannerTest {
    private static final int NODES = 7;
    private static final int LOOPBACK_METRIC = 10;
    private static final Pattern ROUTE = Pattern.compile("(?m)^ 10\\.0\\.0\\.(\\d+)/32 +(\\d+) +to(\\d+)");
    private static final Pattern REMOTE =
            Pattern.compile("registering RLFA 10\\.0\\.0\\.(\\d+)/32@10\\.0\\.0\\.(\\d+)");

    @TempDir
    Path folder;

    /** By the routers' numbers, from 1; 0 where there is no link. */
    private final int[][] metric = new int[NODES + 1][NODES + 1];

    private final long[][] distance = new long[NODES + 1][NODES + 1];
    private final List<FrrDaemons> frr = new ArrayList<>();

    @ParameterizedTest
    @ValueSource(longs = {1, 2, 3})
    void bothProtectTheSamePairsByPathsOfTheSameCost(long seed) throws Exception {
        Network network = network(new Random(seed));
        try (RouterLab lab = new RouterLab(folder)) {
            start(lab);
            Lab.await(
                    "IS-IS",
                    () -> routes("show isis route", row -> Long.parseLong(row.group(2)) - LOOPBACK_METRIC)
                            .equals(allDistances()));
            SoftAssertions softly = new SoftAssertions();

            // The metric that FRR shows for an LFA leaves out that of the loopback.
            Map<String, Long> lfa = protect("isis fast-reroute lfa", 0);
            softly.assertThat(ours(network, "lfa")).as("lfa").isEqualTo(lfa);

            protect("isis fast-reroute remote-lfa tunnel mpls-ldp", 0);
            Map<String, Long> remote = remoteLfas();
            remote.putAll(lfa);
            // FRR's PQ node is the first on the post-convergence path. Ours is the nearest, which may lie off that
            // path.
            Map<String, Long> nearest = new TreeMap<>(lfa);
            remote.keySet().forEach(pair -> nearest.computeIfAbsent(pair, this::viaNearestPqNode));
            softly.assertThat(ours(network, "remote-lfa"))
                    .as("remote-lfa")
                    .isEqualTo(nearest)
                    .allSatisfy((pair, cost) -> assertThat(cost).isGreaterThanOrEqualTo(remote.get(pair)));

            Map<String, Long> tiLfa = protect(
                    "no isis fast-reroute remote-lfa tunnel mpls-ldp\nno isis fast-reroute lfa\nisis fast-reroute ti-lfa",
                    LOOPBACK_METRIC);
            softly.assertThat(ours(network, "ti-lfa"))
                    .as("ti-lfa")
                    .isEqualTo(tiLfa)
                    .hasSize(NODES * (NODES - 1));
            softly.assertAll();
            assertThat(lfa.size()).isLessThan(remote.size());
        }
    }

    /** Each metric has a bit of its own, so no two sets of links cost the same. */
    private Network network(Random random) {
        Network.Builder builder = Network.builder();
        for (int links = 0; links < NODES + 2; ) {
            int a = links < NODES ? links + 1 : 1 + random.nextInt(NODES);
            int b = links < NODES ? a % NODES + 1 : 1 + random.nextInt(NODES);
            if (a != b && metric[a][b] == 0) {
                metric[a][b] = 512 * (4 + random.nextInt(12)) + (1 << links++);
                metric[b][a] = metric[a][b];
                builder.link("r" + a, "r" + b, 1e10, 1, metric[a][b]);
            }
        }
        pairs().forEach(pair -> distance[pair[0]][pair[1]] =
                metric[pair[0]][pair[1]] > 0 ? metric[pair[0]][pair[1]] : Integer.MAX_VALUE);
        numbers()
                .forEach(via -> pairs().forEach(pair -> distance[pair[0]][pair[1]] =
                        Math.min(distance[pair[0]][pair[1]], distance[pair[0]][via] + distance[via][pair[1]])));
        return builder.build();
    }

    private void start(RouterLab lab) throws IOException {
        List<String> spaces = numbers().mapToObj(n -> lab.add("r" + n)).toList();
        pairs().stream()
                .filter(pair -> pair[0] < pair[1] && metric[pair[0]][pair[1]] > 0)
                .forEach(pair -> {
                    lab.net.veth(
                            spaces.get(pair[0] - 1), "to" + pair[1], spaces.get(pair[1] - 1), "to" + pair[0], 1500);
                    IntStream.of(0, 1)
                            .forEach(end -> lab.net.ip(
                                    spaces.get(pair[end] - 1),
                                    "addr add 10.%d.%d.%d/30 dev to%d"
                                            .formatted(pair[0], pair[1], end + 1, pair[1 - end])));
                });
        for (int n = 1; n <= NODES; n++) {
            int[] own = metric[n];
            Map<String, Integer> links = numbers()
                    .boxed()
                    .filter(other -> own[other] > 0)
                    .collect(Collectors.toMap(other -> "to" + other, other -> own[other]));
            frr.add(new FrrDaemons(
                    lab.net,
                    spaces.get(n - 1),
                    folder,
                    n,
                    links,
                    "debug isis lfa\nrouter isis 1\n fast-reroute lfa tiebreaker lowest-backup-metric index 10\n"));
        }
    }

    /** Gives every link these lines, and returns the cost of each backup once they have stopped changing. */
    private Map<String, Long> protect(String lines, long loopback) throws InterruptedException {
        numbers()
                .forEach(n -> frr.get(n - 1)
                        .ask(numbers()
                                .filter(other -> metric[n][other] > 0)
                                .mapToObj(other -> "interface to" + other + "\n" + lines + "\n")
                                .collect(Collectors.joining("", "configure terminal\n", "end"))));
        Map<String, Long> before = Map.of();
        for (int tries = 0; tries < 10; tries++) {
            Thread.sleep(1200);
            Map<String, Long> now = routes("show isis route backup", row -> Long.parseLong(row.group(2)) - loopback);
            if (!now.isEmpty() && now.equals(before)) {
                break;
            }
            before = now;
        }
        return before;
    }

    private Map<String, Long> routes(String command, Function<MatchResult, Long> cost) {
        Map<String, Long> costs = new TreeMap<>();
        numbers()
                .forEach(n -> ROUTE.matcher(frr.get(n - 1).ask(command))
                        .results()
                        .forEach(row -> costs.put(n + ">" + row.group(1), cost.apply(row))));
        return costs;
    }

    /** Without LDP, FRR installs no remote LFA, but it logs the PQ node that it chose. */
    private Map<String, Long> remoteLfas() {
        Map<String, Long> costs = new TreeMap<>();
        numbers()
                .forEach(n -> REMOTE.matcher(
                                TextFiles.read(frr.get(n - 1).folder.resolve("isisd.log"), 64))
                        .results()
                        .forEach(row -> {
                            int target = Integer.parseInt(row.group(1));
                            int pq = Integer.parseInt(row.group(2));
                            costs.put(n + ">" + target, tunnel(n, nextHop(n, target), pq) + distance[pq][target]);
                        }));
        return costs;
    }

    /** By the inequalities of RFC 7490, section 5.2. */
    private long viaNearestPqNode(String pair) {
        int from = Integer.parseInt(pair.substring(0, pair.indexOf('>')));
        int to = Integer.parseInt(pair.substring(pair.indexOf('>') + 1));
        int primary = nextHop(from, to);
        int pq = numbers()
                .filter(node ->
                        node != from && distance[node][primary] < distance[node][from] + distance[from][primary])
                .boxed()
                .min(Comparator.comparingLong(node -> tunnel(from, primary, node)))
                .orElseThrow();
        return tunnel(from, primary, pq) + distance[pq][to];
    }

    private long tunnel(int from, int primary, int pq) {
        return numbers()
                .filter(next -> metric[from][next] > 0
                        && next != primary
                        && distance[next][pq] < distance[next][from] + distance[from][pq])
                .mapToLong(next -> metric[from][next] + distance[next][pq])
                .min()
                .orElse(Integer.MAX_VALUE);
    }

    /** The cost of the way that a probe takes through the engines once its first link is cut, for those that arrive. */
    private Map<String, Long> ours(Network network, String scheme) {
        List<Demand> demands = pairs().stream()
                .map(pair -> new Demand(network.findNode("r" + pair[0]), network.findNode("r" + pair[1]), 1e6))
                .toList();
        Plan plan = Planner.plan(scheme, new Problem(network, demands, Scenarios.parse(network, "links")));
        Map<String, Long> costs = new TreeMap<>();
        for (int[] pair : pairs()) {
            Trace trace = Emulation.of(plan)
                    .fail("r" + pair[0] + ":r" + nextHop(pair[0], pair[1]))
                    .trace("r" + pair[0], "r" + pair[1], 0, 0);
            if (trace.delivered()) {
                costs.put(
                        pair[0] + ">" + pair[1],
                        trace.hops().stream()
                                .filter(hop -> hop.arc() != Trace.Hop.NO_ARC)
                                .mapToLong(hop -> (long) network.arc(hop.arc()).weight())
                                .sum());
            }
        }
        return costs;
    }

    private int nextHop(int from, int to) {
        return numbers()
                .filter(next -> metric[from][next] > 0 && metric[from][next] + distance[next][to] == distance[from][to])
                .findFirst()
                .orElseThrow();
    }

    private Map<String, Long> allDistances() {
        return pairs().stream()
                .collect(Collectors.toMap(pair -> pair[0] + ">" + pair[1], pair -> distance[pair[0]][pair[1]]));
    }

    private static IntStream numbers() {
        return IntStream.rangeClosed(1, NODES);
    }

    private static List<int[]> pairs() {
        return numbers()
                .boxed()
                .flatMap(a -> numbers().filter(b -> b != a).mapToObj(b -> new int[] {a, b}))
                .toList();
    }
}
