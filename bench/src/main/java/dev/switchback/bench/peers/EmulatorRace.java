package dev.switchback.bench.peers;

import dev.switchback.bench.workload.AbileneNetwork;
import dev.switchback.bench.workload.WorkNotDone;
import dev.switchback.control.plan.Link;
import dev.switchback.control.plan.Plan;
import dev.switchback.planner.Planner;
import dev.switchback.testbed.emulation.Emulation;
import dev.switchback.testbed.emulation.Result;
import dev.switchback.testbed.emulation.Settings;
import java.io.IOException;
import java.util.List;

/**
 * The emulator against ns-3: Abilene, with a flow of 1,000 packets a second between each pair of nodes. Building the
 * routers is timed on neither side. Ours sends every probe by itself, as ns-3 does. It also runs BFD, whose time is counted but whose packets are not.
 */
final class EmulatorRace implements RaceSide {
    private static final String LIBRARIES =
            "-lns3-core -lns3-network -lns3-internet -lns3-point-to-point -lns3-applications -lns3-traffic-control";
    private static final long EMULATED_NS = 1_000_000_000;

    private final Plan plan;

    private EmulatorRace(Plan plan) {
        this.plan = plan;
    }

    static ForkResult run(RaceContext context) throws IOException {
        NativePeer.compile(context.scratch(), "backbone.cc", LIBRARIES);
        Plan plan = Planner.plan("lfa", AbileneNetwork.files().read().problem("links"));
        PeerInputFile links = new PeerInputFile();
        for (Link link : plan.network().links()) {
            links.add(link.source(), link.target(), (int)
                    Math.round(link.forward().delayMs() * 1000));
        }
        links.write(context.scratch(), "links.bin");
        NativePeer peer = new NativePeer(context);
        List<SlicePair> pairs = context.race(context.ours(new EmulatorRace(plan)), peer);
        peer.finish();
        return new ForkResult(pairs, null);
    }

    @Override
    public double slice(long durationNs) {
        Settings settings = Settings.builder()
                .flowsPerDemand(1)
                .durationNs(EMULATED_NS)
                .everyProbe(true)
                .build();
        long runNs = 0;
        long packetHops = 0;
        do {
            Result result = Emulation.of(plan).settings(settings).run();
            if (result.summary().sent() == 0
                    || result.summary().delivered() != result.summary().sent()) {
                throw new WorkNotDone("The emulator lost packets in an intact network.");
            }
            runNs += result.runNs();
            packetHops += result.packetHops();
        } while (runNs < durationNs);
        return (double) runNs / packetHops;
    }
}
