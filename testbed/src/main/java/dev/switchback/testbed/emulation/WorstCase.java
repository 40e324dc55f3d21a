package dev.switchback.testbed.emulation;

import dev.switchback.control.plan.Network;
import dev.switchback.testbed.fault.Fault;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.IntToDoubleFunction;
import org.jspecify.annotations.Nullable;

/**
 * Constructs the runs among which the worst case of some faults lies: every cut at the far end for the flows of each
 * direction, with BFD at its worst phase. It only chooses the runs. Each is measured like any other.
 */
final class WorstCase {
    /** Up to this many links are cut at their ends in every combination. */
    private static final int MAX_LINKS_COMBINED = 3;

    private static final int MAX_PLACINGS = 64;
    private static final int EARLY_PHASES = 4;

    final List<String> warnings = new ArrayList<>();

    private final EmulationSetup setup;
    private final List<Fault> faults;

    /** The links that are cut at no given place. */
    private final int[] links;

    /** Whether a cut is so short that the phase decides if BFD notices it, or hears of the repair at once. */
    private final boolean hasBriefCut;

    /** Whether a fault comes while BFD may still be coming up after a repair. */
    private final boolean interruptsHandshake;

    /** The faults are in the order of time. */
    WorstCase(EmulationSetup setup, List<Fault> faults) {
        this.setup = setup;
        this.faults = faults;
        links = faults.stream()
                .filter(WorstCase::isUnplaced)
                .flatMap(fault -> fault.target().links().stream())
                .mapToInt(Integer::intValue)
                .distinct()
                .toArray();
        long travelNs = setup.hasPathBfd
                ? 2 * setup.warmNs()
                : faults.stream()
                        .flatMapToInt(Fault::arcs)
                        .mapToLong(setup.wiring::delayNs)
                        .max()
                        .orElse(0);
        hasBriefCut = follows(true, setup.detectionNs() + setup.bfdIntervalNs + 2 * travelNs);
        interruptsHandshake = follows(false, setup.slowBfdNs() + 4 * travelNs + setup.timersNs);
        if (hasBriefCut || interruptsHandshake) {
            warnings.add("Faults and repairs follow each other so closely that they race with BFD, so no exact worst"
                    + " case can be constructed. The figures are the worst of the runs made; --trials adds more.");
        }
        List<String> random = new ArrayList<>();
        if (faults.stream().anyMatch(fault -> fault.loss() < 1)) {
            random.add("random loss");
        }
        if (setup.settings.probeSettings.trafficScale() > 0) {
            random.add("--traffic");
        }
        if (setup.hasPluginCode) {
            random.add(setup.settings.code.hasProgram() ? "a packet program" : "a plugin's reroute policy");
        }
        if (!random.isEmpty()) {
            warnings.add("No worst case can be constructed with " + String.join(" or ", random)
                    + ". The figures are the worst of the runs made; --trials adds more.");
        }
    }

    /** Whether so many links are cut that {@link #runs} must know which flows cross which. */
    boolean needsPaths() {
        return links.length > MAX_LINKS_COMBINED;
    }

    /** About how many runs there will be. */
    int size() {
        return ((1 << Math.min(links.length, MAX_LINKS_COMBINED)) + (hasBriefCut ? 1 : 0)) * phases().size();
    }

    /** A run that shows where the flows go. It is the same wherever the cuts are, so a replay finds the same flows. */
    RunSpec pilot() {
        return new RunSpec(faults.stream().map(fault -> fault.placed(List.of())).toList(), BfdPhase.RANDOM, 0, true);
    }

    /** {@code pilot} may be null unless {@link #needsPaths}. */
    List<RunSpec> runs(@Nullable TrainLog pilot) {
        List<IntToDoubleFunction> placings = new ArrayList<>();
        for (BitSet arcs : needsPaths() ? directionsOfFlows(Objects.requireNonNull(pilot)) : allDirections()) {
            placings.add(link -> arcs.get(2 * link + 1) ? 0 : 1);
        }
        if (hasBriefCut && links.length > 0) {
            // Both ends' Down packets are likeliest to be lost when neither has far to go.
            placings.add(link -> 0.5);
        }
        List<RunSpec> runs = new ArrayList<>();
        for (IntToDoubleFunction placing : placings) {
            List<Fault> placed =
                    faults.stream().map(fault -> place(fault, placing)).toList();
            phases().forEach(phase -> runs.add(new RunSpec(placed, phase, 0, true)));
        }
        return runs;
    }

    private List<BfdPhase> phases() {
        List<BfdPhase> phases = new ArrayList<>(List.of(BfdPhase.JUST_RECEIVED));
        for (int step = 1; hasBriefCut && step <= EARLY_PHASES; step++) {
            phases.add(new BfdPhase(true, (double) step / EARLY_PHASES, BfdPhase.NO_HANDSHAKE));
        }
        if (interruptsHandshake) {
            phases.addAll(List.of(new BfdPhase(true, 0, 0), new BfdPhase(true, 0, 1)));
        }
        if (faults.stream().anyMatch(Fault::repair)) {
            // Routers that come back at different moments may lose traffic that all coming late would not.
            phases.add(BfdPhase.RANDOM);
        }
        return phases;
    }

    /** Each set has, of every link, the arc whose far end is cut; the forward arc is left out. */
    private List<BitSet> allDirections() {
        List<BitSet> all = new ArrayList<>();
        for (int choice = 0; choice < 1 << links.length; choice++) {
            BitSet arcs = new BitSet();
            for (int i = 0; i < links.length; i++) {
                arcs.set(2 * links[i] + 1, (choice >> i & 1) == 1);
            }
            all.add(arcs);
        }
        return all;
    }

    /** Sets of arcs such that, for each flow, one has all the cut arcs that it tried, unless it tried a link both ways. */
    private List<BitSet> directionsOfFlows(TrainLog pilot) {
        Set<BitSet> tried = new LinkedHashSet<>();
        for (List<Train> trains : pilot.trains()) {
            BitSet arcs = new BitSet();
            trains.stream()
                    .filter(train -> train.fate() == ProbeFate.LINK_DOWN)
                    .forEach(train -> arcs.set(setup.wiring.members.arcOf(train.end().inArc)));
            for (int way = 0; way < 2; way++) {
                int preferred = way;
                BitSet oneWay = new BitSet();
                arcs.stream()
                        .filter(arc -> arc % 2 == preferred || !arcs.get(Network.opposite(arc)))
                        .forEach(oneWay::set);
                tried.add(oneWay);
            }
        }
        List<BitSet> merged = new ArrayList<>(List.of(new BitSet()));
        for (BitSet arcs : tried) {
            merged.stream()
                    .filter(chosen -> arcs.stream().noneMatch(arc -> chosen.get(Network.opposite(arc))))
                    .findFirst()
                    .ifPresentOrElse(chosen -> chosen.or(arcs), () -> merged.add(arcs));
        }
        if (merged.size() > MAX_PLACINGS) {
            warnings.add("The flows cross the cuts in " + merged.size() + " combinations of directions, and only "
                    + MAX_PLACINGS + " were run, so the worst case may be missing. Give some cuts a place with /at=.");
        }
        return merged.subList(0, Math.min(merged.size(), MAX_PLACINGS));
    }

    /** {@code placing} gives each link's place as a share of the way from its source. */
    private static Fault place(Fault fault, IntToDoubleFunction placing) {
        if (!isUnplaced(fault)) {
            return fault;
        }
        boolean reversed = fault.target().arc() % 2 == 1;
        return fault.placed(fault.target().links().stream()
                .map(link -> reversed ? 1 - placing.applyAsDouble(link) : placing.applyAsDouble(link))
                .toList());
    }

    private static boolean isUnplaced(Fault fault) {
        return !fault.repair()
                && fault.loss() == 1
                && fault.places().isEmpty()
                && fault.target().nodes().isEmpty();
    }

    /** Whether a repair follows a fault of the same link within some time, or else whether any fault follows a repair. */
    private boolean follows(boolean repairLast, long withinNs) {
        for (int last = 0; last < faults.size(); last++) {
            Fault later = faults.get(last);
            for (int i = last - 1;
                    later.repair() == repairLast
                            && i >= 0
                            && later.timeNs() - faults.get(i).timeNs() < withinNs;
                    i--) {
                Fault earlier = faults.get(i);
                if (earlier.repair() != repairLast
                        && (!repairLast
                                || !Collections.disjoint(
                                        earlier.target().links(), later.target().links()))) {
                    return true;
                }
            }
        }
        return false;
    }
}
