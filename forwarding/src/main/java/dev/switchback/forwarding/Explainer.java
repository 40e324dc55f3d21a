package dev.switchback.forwarding;

import dev.switchback.forwarding.group.Selection;
import dev.switchback.forwarding.group.internal.Liveness;
import dev.switchback.forwarding.internal.batch.Hasher;
import dev.switchback.forwarding.internal.compiled.GroupRecord;
import dev.switchback.forwarding.internal.compiled.HopRecord;
import dev.switchback.forwarding.internal.compiled.LegRecord;
import dev.switchback.forwarding.internal.compiled.RecordLiveness;
import dev.switchback.forwarding.internal.compiled.TargetWord;
import dev.switchback.forwarding.internal.pipeline.Pipeline;
import dev.switchback.forwarding.internal.table.PublishedTables;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalInt;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/** Gathers the {@link Explanation} of each frame of one burst, on its worker's thread. */
final class Explainer implements Pipeline.FrameObserver {
    private final RouterState state;
    private final Burst burst;
    private final Hasher hasher;
    private final RecordLiveness liveness = new RecordLiveness();
    private final List<Step> reported = new ArrayList<>();
    private final List<Step> taken = new ArrayList<>();
    private final TreeSet<Integer> ports = new TreeSet<>();

    private record Step(long group, int leg, int trafficClass) {}

    Explainer(RouterState state, PublishedTables tables, Burst burst, Hasher hasher) {
        this.state = state;
        this.hasher = hasher;
        this.burst = burst;
        liveness.useVersion(tables.version());
    }

    @Override
    public void started() {
        reported.clear();
    }

    @Override
    public void chose(long group, int leg, int trafficClass) {
        reported.add(new Step(group, leg, trafficClass));
    }

    @Override
    public void accepted() {
        taken.addAll(reported);
        reported.forEach(step -> notePorts(step.group, step.trafficClass));
    }

    /** Notes the ports by which any flow of a group leaves under the present signals. */
    private void notePorts(long group, int trafficClass) {
        Selection selection = select(group, trafficClass);
        for (int k = 0; k < selection.size(); k++) {
            long leg = liveness.leg(group, selection.leg(k));
            long hop = LegRecord.hop(leg);
            if (LegRecord.group(leg) != TargetWord.NONE) {
                notePorts(TargetWord.record(LegRecord.group(leg)), trafficClass);
            } else if (hop != 0 && (trafficClass == Liveness.NO_BYPASS || liveness.isUp(hop))) {
                ports.add((int) HopRecord.port(hop));
            } else if (hop != 0 && liveness.bypass(hop, trafficClass) != Liveness.NONE) {
                notePorts(liveness.bypass(hop, trafficClass), Liveness.NO_BYPASS);
            }
        }
    }

    @Override
    public void finished(int index, long hash) {
        List<Explanation.Choice> choices = new ArrayList<>();
        for (Step step : taken) {
            InstalledGroup installed = state.group(step.group);
            if (installed.source instanceof Group group) {
                int bucket = hash < 0
                        ? -1
                        : hasher.bucket(step.group, (int) hash, group.split().buckets());
                choices.add(
                        new Explanation.Choice(group, bucket, step.leg, installed.inBypass, otherLegs(step, group)));
            }
        }
        ports.remove(burst.outPort(index));
        @Nullable Explanation[] explanations = burst.explanations;
        if (explanations != null) {
            explanations[index] = new Explanation(
                    hash < 0 ? OptionalInt.empty() : OptionalInt.of((int) hash),
                    List.copyOf(choices),
                    List.copyOf(ports));
        }
        taken.clear();
        ports.clear();
    }

    private List<Integer> otherLegs(Step step, Group group) {
        Selection selection = select(step.group, step.trafficClass);
        List<Integer> legs = new ArrayList<>();
        for (int k = 0; k < selection.size(); k++) {
            // Counting the buckets is slow, and only a leg with a small share can be left without one.
            boolean large = selection.expectedShare(k) * group.split().buckets() > group.legs.length;
            if (selection.leg(k) != step.leg && (large || selection.bucketShare(k) > 0)) {
                legs.add(selection.leg(k));
            }
        }
        return List.copyOf(legs);
    }

    private Selection select(long group, int trafficClass) {
        Selection selection = new Selection(GroupRecord.legCount(group));
        selection.select(
                state.tables.choices.preference(GroupRecord.choices(group)),
                leg -> liveness.isLive(liveness.leg(group, leg), trafficClass));
        return selection;
    }
}
