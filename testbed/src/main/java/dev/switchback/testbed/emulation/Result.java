package dev.switchback.testbed.emulation;

import dev.switchback.control.plan.Network;
import dev.switchback.planner.verdict.Evidence;
import dev.switchback.planner.verify.ScenarioCheck;
import dev.switchback.testbed.fault.Fault;
import dev.switchback.testbed.measure.Delivery;
import dev.switchback.testbed.measure.Event;
import dev.switchback.testbed.measure.FailoverCost;
import dev.switchback.testbed.measure.FlowResult;
import dev.switchback.testbed.measure.OutageParts;
import dev.switchback.testbed.measure.Summary;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * What an emulation measured. Of several runs, the details are those of the most severe. Immutable, and safe for any
 * thread.
 */
public sealed interface Result extends Evidence permits MeasuredResult {
    /** One repetition of the run, with its own phases of BFD. */
    record Trial(Summary summary, String digest) {}

    /** The run in a few figures. With several runs, the outage and the reversion are the worst of them all. */
    Summary summary();

    /**
     * A hash of what became of every probe and of the timeline, the same for the same plan, settings and seed. Under the
     * worst case it is the most severe run's.
     */
    String digest();

    /** The network, which names the nodes and arcs that flows and traces give by number. */
    Network network();

    /** The faults' targets, as in {@code A:B + node=C}, or {@code intact}. */
    String scenario();

    /** The faults and repairs in the order in which they happened, each with its actual time and any place. */
    List<Fault> faults();

    /** The same as options of {@code emulate}, such as {@code --fail=A:B@200ms}. */
    List<String> arguments();

    /** How long the flows sent, in milliseconds of virtual time. */
    double durationMs();

    /** The faults, the repairs and the routers' reactions, in the order of time. */
    List<Event> timeline();

    /** Every flow, in the order of the plan's demands. Under the worst case, each is as in the run that hit it hardest. */
    List<FlowResult> flows();

    /** The flows that lost a probe or changed their path, in the order of {@link #flows}. */
    List<FlowResult> affectedFlows();

    /** The flow whose outage is the summary's worst, if any flow had an outage. */
    Optional<FlowResult> worstFlow();

    /** Where the time of that flow's outage went. It is not known under a packet program. */
    Optional<OutageParts> outageParts();

    /**
     * A snapshot from the start, and one from each moment at which the probes of a traced flow began to take another
     * path or meet another fate, in the order of time. Each holds until the next. There are at most 256: of more, the
     * first and the last are kept.
     */
    List<Snapshot> pathChanges();

    /** How much of the traffic arrived, over time. */
    Delivery delivery();

    /** The links' loads and some flows' paths, before the faults and after them. */
    List<Snapshot> snapshots();

    /** Every random trial, in the order in which they ran; if there were none, the most severe run. */
    List<Trial> trials();

    /**
     * The walks of the tables in each state that the run passed through, with all of the plan's demands. They are made on each call.
     */
    List<ScenarioCheck> checks();

    /**
     * The loads that such walks find: first with nothing down, and then in each state after a fault or a repair. Each list
     * has the load of every arc in bit/s. They are made on each call.
     */
    List<List<Double>> walkedLoadsBps();

    /** The routers' writes, the flows that were disturbed, and how the flows came back. It is counted on each call. */
    FailoverCost cost();

    /** The packet programs' own counters, summed over the routers; nothing if no router runs a program. */
    Optional<Map<String, Long>> programCounters();

    /** The shortest target, in milliseconds, that the flows send often enough to be checked against. */
    double checkableMs();

    /** How many demands were sent, if they are only a sample of those that the plan carries; otherwise 0. */
    int sampledDemands();

    /** The largest fraction of a link's capacity that BFD packets and failure notices used. */
    double worstBfdShare();

    /** How often a probe was sent onto a link, in all trials. */
    long packetHops();

    /** How often a frame took an engine's slower per-packet path, in all trials. It is no part of the digest. */
    long perPacket();

    /**
     * How long the trials took on the wall clock, not counting the building of the routers. It is the only figure that
     * differs from run to run.
     */
    long runNs();

    /** What the model takes for granted, as sentences; the first names the devices. */
    List<String> assumptions();

    /** Reasons to doubt this run's figures. */
    List<String> warnings();

    /**
     * Writes {@code scenarios.csv}, with a row for each trial, and {@code flows.csv}.
     *
     * @param replay the command that repeats this run, for the rows
     * @throws dev.switchback.control.plan.InputException if they cannot be written
     */
    void writeCsv(Path folder, String replay);
}
