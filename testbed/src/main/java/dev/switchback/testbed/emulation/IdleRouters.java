package dev.switchback.testbed.emulation;

import dev.switchback.control.plan.Network;
import dev.switchback.testbed.fault.Fault;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalLong;

/**
 * Lets the routers that no fault can reach sleep through a run, which spares a sweep nearly all of its BFD.
 *
 * <p>If a plan has only link sessions and sends no notices, news of a fault goes no further than the ends of its links.
 * Every other router only exchanges packets that say Up, so its engine stays as it is. The routers that are awake run
 * packet by packet as always, except that their sessions with sleepers wait for a first packet throughout. That all
 * sessions do stay up by themselves is checked once, with every router awake. For one thread.
 */
final class IdleRouters {
    /** How long a session waits for its first packet while routers may sleep. It is longer than any run. */
    static final long PATIENCE_NS = 86_400_000_000_000L;

    private final Map<Integer, Long> originsByTrial = new HashMap<>();
    private boolean possible;

    IdleRouters(boolean wanted) {
        possible = wanted;
    }

    /** Whether the routers of a plan are to be built so that they can sleep. */
    boolean maySleep(EmulationSetup setup) {
        return possible
                && !setup.settings.everyProbe
                && !setup.hasPathBfd
                && !setup.floodsNotices
                && !setup.hasPluginCode;
    }

    /** When the traffic of a trial starts, as found with every router awake; empty if none may sleep. */
    OptionalLong originNs(EmulationSetup setup, int trial, SpareParts spares) {
        if (maySleep(setup) && !originsByTrial.containsKey(trial)) {
            try (TrialRun run = new TrialRun(
                    setup, new RunSpec(List.of(), BfdPhase.RANDOM, trial), spares, null, Map.of(), false)) {
                run.start(nowNs -> {});
                originsByTrial.put(trial, run.awaitFirstPackets());
                possible = Arrays.stream(run.fabric.schedulers).allMatch(scheduler -> scheduler.router.hearsAllPeers());
            }
            if (!possible) {
                spares.discardLoops();
            }
        }
        return maySleep(setup)
                ? OptionalLong.of(Objects.requireNonNull(originsByTrial.get(trial)))
                : OptionalLong.empty();
    }

    /** The ends of the links that some faults hit. */
    static BitSet awake(Network network, List<Fault> faults) {
        BitSet awake = new BitSet();
        for (Fault fault : faults) {
            fault.target().nodes().forEach(awake::set);
            fault.arcs().forEach(arc -> {
                awake.set(network.from(arc));
                awake.set(network.to(arc));
            });
        }
        return awake;
    }
}
