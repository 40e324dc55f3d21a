package dev.switchback.testbed.emulation;

import dev.switchback.testbed.internal.meter.Summaries;
import dev.switchback.testbed.internal.text.Digests;
import dev.switchback.testbed.measure.Flow;
import dev.switchback.testbed.measure.FlowResult;
import dev.switchback.testbed.measure.Summary;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Joins the runs of one emulation, as they finish, into the most severe one with the worst times of them all. */
final class RunJoiner {
    private static final Comparator<Summary> SEVERITY =
            Summary.SEVERITY.thenComparing(Summary::worstReversionMs, Comparator.nullsFirst(Comparator.naturalOrder()));

    private final int constructed;
    private final List<Result.Trial> runs = new ArrayList<>();
    private final Map<Flow, FlowResult> worstByFlow = new HashMap<>();
    private MeasuredResult.Work work = new MeasuredResult.Work(0, 0, 0, 0, 0);
    private @Nullable MeasuredResult worst;
    private @Nullable MeasuredResult longest;
    private @Nullable List<FlowResult> flowsInOrder;
    private int worstIndex;

    /** The first runs, this many, are constructed worst cases, and the others are random trials. */
    RunJoiner(int constructed) {
        this.constructed = constructed;
    }

    void add(MeasuredResult run) {
        if (worst == null || SEVERITY.compare(run.summary(), worst.summary()) > 0) {
            worst = run;
            worstIndex = runs.size();
        }
        if (longest == null || run.summary().worstOutageMs() > longest.summary().worstOutageMs()) {
            longest = run;
        }
        runs.addAll(run.trials());
        work = work.plus(run.work());
        if (constructed > 0) {
            run.affectedFlows().forEach(flow -> worstByFlow.merge(flow.flow(), flow, RunJoiner::worse));
        }
    }

    int worstIndex() {
        return worstIndex;
    }

    /** Takes a repetition of the most severe run. */
    void replaceWorst(MeasuredResult again) {
        worst = again;
    }

    /** Takes a repetition of that run in which the device's writes took effect in order, for the convergence curve. */
    void addInOrder(MeasuredResult again) {
        flowsInOrder = again.affectedFlows();
        work = work.plus(again.work());
    }

    MeasuredResult join(List<String> moreWarnings) {
        MeasuredResult run = Objects.requireNonNull(worst);
        MeasuredResult slowest = Objects.requireNonNull(longest);
        List<Summary> summaries = runs.stream().map(Result.Trial::summary).toList();
        List<Result.Trial> random = runs.subList(constructed, runs.size());
        boolean oneRunStands = constructed > 0 || runs.size() == 1;
        run.affectedFlows().forEach(flow -> worstByFlow.merge(flow.flow(), flow, (other, own) -> worse(own, other)));
        Map<Flow, FlowResult> byFlow = worstByFlow;
        MeasuredResult.Details own = run.details();
        MeasuredResult.Details timed =
                run.summary().worstOutageMs() < slowest.summary().worstOutageMs() ? slowest.details() : own;
        return new MeasuredResult(
                run.setup(),
                run.faults(),
                oneRunStands ? Summaries.withLongestGaps(run.summary(), summaries) : Summaries.worstOf(summaries),
                oneRunStands
                        ? run.digest()
                        : Digests.of(random.stream().map(Result.Trial::digest).toList()),
                run.durationMs(),
                run.timeline(),
                byFlow.values().stream()
                        .sorted(Comparator.comparing(FlowResult::flow, FlowLists.BY_DEMAND))
                        .toList(),
                run.delivery(),
                new MeasuredResult.Details(
                        new Lazy<>(() -> own.flows().get().stream()
                                .map(flow -> byFlow.getOrDefault(flow.flow(), flow))
                                .toList()),
                        own.snapshots(),
                        own.pathChanges(),
                        timed.worstFlow(),
                        timed.outageParts(),
                        own.disturbedFlows(),
                        flowsInOrder),
                run.arcs(),
                random.isEmpty() ? run.trials() : random,
                run.assumptions(),
                Stream.concat(moreWarnings.stream(), run.warnings().stream()).toList(),
                run.counted(),
                work);
    }

    private static FlowResult worse(FlowResult first, FlowResult second) {
        return FlowResult.SEVERITY.compare(second, first) > 0 ? second : first;
    }
}
