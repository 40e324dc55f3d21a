package dev.switchback.testbed.emulation;

import static dev.switchback.testbed.emulation.Plans.MS;

import dev.switchback.control.plan.Demand;
import dev.switchback.control.plan.Device;
import dev.switchback.control.plan.Devices;
import dev.switchback.control.plan.Network;
import dev.switchback.control.plan.Plan;
import dev.switchback.planner.Planner;
import dev.switchback.planner.failure.Scenarios;
import dev.switchback.planner.scheme.Problem;
import dev.switchback.planner.scheme.Scheme;
import dev.switchback.planner.scheme.Schemes;
import dev.switchback.testbed.fault.Fault;
import dev.switchback.testbed.internal.fault.Faults;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.stream.LongStream;

/** A small random network with a plan, devices, and a sequence of faults and repairs, all from one seed. */
public final class RandomCase {
    private static final double[] DELAYS_MS = {0, 0.01, 1, 2, 2.37, 6, 15};
    private static final List<String> MANNERS = List.of("", "", "", "/los", "/oneway");

    public final Plan plan;
    public final List<Fault> faults = new ArrayList<>();

    private final long seed;
    private final Random random;
    private final Network network;
    private final Devices devices;
    private final long holdOffNs;
    private final long waitToRestoreNs;

    /** The seeds take the schemes in turn. */
    public RandomCase(long seed) {
        this.seed = seed;
        random = new Random(new SplittableRandom(seed).nextLong());
        int nodes = 5 + random.nextInt(3);
        Network.Builder links = Network.builder();
        for (int link = 0; link < nodes + 3; link++) {
            int from = link < nodes ? link : random.nextInt(nodes);
            int to = (from + 1 + (link < nodes ? 0 : random.nextInt(nodes - 2))) % nodes;
            links.link("N" + from, "N" + to, 1e10, DELAYS_MS[random.nextInt(DELAYS_MS.length)], 1 + random.nextInt(2));
        }
        network = links.build();
        List<Demand> demands = random.ints(0, nodes * nodes)
                .filter(pair -> pair / nodes != pair % nodes)
                .distinct()
                .limit(2 + random.nextInt(6))
                .mapToObj(pair -> new Demand(pair / nodes, pair % nodes, 1e9))
                .toList();
        List<Scheme> schemes = Schemes.all();
        String scheme = schemes.get((int) (seed % schemes.size())).name();
        plan = Planner.plan(scheme, new Problem(network, demands, Scenarios.parse(network, "links")));
        Device.Timing timing = new Device.Timing(someMs(3), someMs(5), someMs(1), someMs(1), someMs(2), 0);
        devices = new Devices(
                new Device("common", timing, Device.IDEAL.limits()), Map.of(random.nextInt(nodes), Device.IDEAL));
        holdOffNs = someMs(20);
        waitToRestoreNs = someMs(200);
    }

    /** As many seeds as {@code -Dcases} says, or else one for each scheme and some rounds. */
    public static LongStream seeds(int rounds) {
        return LongStream.range(
                0, Long.getLong("cases", (long) rounds * Schemes.all().size()));
    }

    /** Adds one to three faults, some of which are repaired and some of those cut again. */
    public RandomCase withFaults() {
        long timeNs = 80 * MS;
        Set<String> used = new HashSet<>();
        for (int count = 1 + random.nextInt(3); count > 0; count--) {
            boolean node = random.nextInt(5) == 0;
            String target = node
                    ? "node=" + network.nodeName(random.nextInt(network.nodes().size()))
                    : link();
            if (!used.add(target)) {
                continue;
            }
            String manner = MANNERS.get(random.nextInt(MANNERS.size() - (node ? 1 : 0)));
            String place = node || random.nextInt(4) > 0 ? "" : "/at=" + random.nextInt(101) + "%";
            Fault fault = Faults.fail(network, target + manner + place).at(timeNs);
            boolean repaired = random.nextInt(3) == 0;
            faults.add(!repaired && random.nextInt(3) == 0 ? fault.at(Fault.ONCE_WARM) : fault);
            if (repaired) {
                long repairNs = timeNs + pauseNs() + MS;
                faults.add(fault.repairedAt(repairNs));
                if (random.nextInt(3) == 0) {
                    faults.add(fault.at(repairNs + pauseNs()));
                }
            }
            timeNs += random.nextBoolean() ? 0 : pauseNs();
        }
        return this;
    }

    /** A random link, as a target. */
    public String link() {
        return "link="
                + network.links().get(random.nextInt(network.links().size())).id();
    }

    public Settings.Builder settings() {
        return Settings.builder()
                .seed(seed)
                .flowsPerDemand(2)
                .devices(devices)
                .holdOffNs(holdOffNs)
                .waitToRestoreNs(waitToRestoreNs);
    }

    public Emulation emulation(Settings.Builder settings) {
        return Emulation.of(plan).settings(settings.build()).with(faults);
    }

    @Override
    public String toString() {
        return "seed " + seed + ", " + plan.origin().scheme() + ", " + Faults.arguments(faults);
    }

    private long pauseNs() {
        return random.nextLong(new long[] {60, 300, 2500}[random.nextInt(3)] * MS);
    }

    private long someMs(int most) {
        return random.nextInt(3) == 0 ? random.nextLong(most * MS) : 0;
    }
}
