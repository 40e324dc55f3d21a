package dev.switchback.testbed.emulation;

import dev.switchback.control.plan.Network;
import dev.switchback.control.plan.RouterTables;
import dev.switchback.control.plan.Signal;
import dev.switchback.testbed.internal.meter.SignalCatalogue;
import dev.switchback.testbed.internal.meter.Timeline;
import dev.switchback.testbed.measure.FlowResult;
import dev.switchback.testbed.measure.OutageParts;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Says where the time of one outage went. It starts at the router whose change started the first train to arrive again,
 * and follows the timeline back from there to the fault. What the routers' own steps leave of the gap was spent on the
 * wires.
 */
final class OutageBreakdown {
    private static final Set<String> CHANGES = Set.of("switched", "reverted", "replanned");

    private final EmulationSetup setup;
    private final RunRecord run;
    private final Timeline timeline;
    private final Network network;

    /** The part of the gap that is not accounted for yet. */
    private long leftNs;

    private long detectionNs;
    private long holdOffNs;
    private long noticeNs;
    private long switchoverNs;
    private long convergenceNs;

    /** When the fault that opened the gap happened, on the routers' clocks. */
    private long faultNs;

    /** How much further the first lost probe got than the router that ended the gap. */
    private long beyondNs;

    private int lostOnArc;

    private OutageBreakdown(EmulationSetup setup, RunRecord run) {
        this.setup = setup;
        this.run = run;
        timeline = run.timeline();
        network = setup.plan.network();
    }

    /** {@code trains} are those of {@code flow}, which must have an outage. */
    static OutageParts of(EmulationSetup setup, RunRecord run, FlowResult flow, List<Train> trains) {
        FlowResult.Outage outage = Objects.requireNonNull(flow.outage());
        long startNs = Math.round(outage.startMs() * 1e6);
        long endNs = startNs + Math.round(outage.lengthMs() * 1e6);
        List<Train> lost = trains.stream()
                .filter(train -> !train.delivered()
                        && train.untilNs() > startNs + flow.flow().intervalNs()
                        && train.fromNs() < endNs)
                .toList();
        Train next = lost.isEmpty() ? null : after(trains, lost.get(lost.size() - 1));
        if (next == null || next.cause() == null || next.fromNs() > endNs) {
            return new OutageParts(null, 0, 0, 0, 0, 0, outage.lengthMs());
        }
        OutageBreakdown parts = new OutageBreakdown(setup, run);
        long gapNs = next.fromNs() - Math.max(startNs, lost.get(0).fromNs());
        parts.leftNs = gapNs;
        parts.explain(lost.get(0), next, Objects.requireNonNull(next.cause()));
        // Queues and random loss can keep a flow out for longer than its paths do.
        long unexplainedNs = endNs - startNs - gapNs;
        long waitingNs = unexplainedNs >= 2 * flow.flow().intervalNs() ? unexplainedNs : 0;
        return new OutageParts(
                setup.plan.network().nodeName(Objects.requireNonNull(next.cause()).node),
                ms(parts.detectionNs),
                ms(parts.leftNs),
                ms(parts.holdOffNs),
                ms(parts.noticeNs),
                ms(parts.switchoverNs),
                ms(parts.convergenceNs + waitingNs));
    }

    private static @Nullable Train after(List<Train> trains, Train train) {
        return trains.stream()
                .filter(each -> each.fromNs() == train.untilNs())
                .findFirst()
                .orElse(null);
    }

    private void explain(Train firstLost, Train next, Passage cause) {
        long lostFromNs = run.originNs() + firstLost.fromNs();
        long lostAtNs = lostFromNs + firstLost.end().ageNs;
        lostOnArc = firstLost.end().inArc;
        faultNs = onset(lostOnArc, lostAtNs).map(this::happenedNs).orElse(lostAtNs);
        beyondNs = Math.max(0, faultNs - lostFromNs - cause.ageNs);
        long changedNs = run.originNs() + next.fromNs() + cause.ageNs;
        Optional<Timeline.Entry> change =
                timeline.last(cause.node, changedNs, entry -> CHANGES.contains(entry.event()));
        if (change.isEmpty()) {
            convergenceNs = take(leftNs);
        } else if (change.get().event().equals("reverted")) {
            long restoredNs = earlier(change.get(), "restored");
            long upNs = earlier(change.get(), "source_up");
            switchoverNs = take(changedNs - restoredNs);
            holdOffNs = take(restoredNs - upNs);
            convergenceNs = take(upNs - faultNs);
        } else {
            long detectedNs = earlier(change.get(), "detected");
            switchoverNs = take(changedNs - detectedNs);
            afterSwitch(change.get(), detectedNs);
        }
    }

    private void afterSwitch(Timeline.Entry change, long detectedNs) {
        long downNs = Math.min(detectedNs, earlier(change, "source_down"));
        SignalCatalogue.Watch watch =
                setup.signals.find(change.node(), change.signal()).orElse(null);
        if (watch != null && !(watch.source() instanceof Signal.Notice)) {
            holdOffNs = take(detectedNs - downNs);
            sensed(change.node(), watch.link(), downNs);
            return;
        }
        convergenceNs = take(detectedNs - downNs);
        int link = watch != null
                ? watch.link()
                : lostOnArc == Wiring.NO_ARC
                        ? RouterTables.NONE
                        : Network.linkOf(setup.wiring.members.arcOf(lostOnArc));
        Optional<Timeline.Entry> origin =
                link == RouterTables.NONE ? Optional.empty() : announcer(change.node(), link, downNs);
        if (origin.isEmpty()) {
            noticeNs = take(downNs - faultNs);
            return;
        }
        long originDownNs = earlier(origin.get(), "source_down");
        noticeNs = take(downNs - origin.get().timeNs());
        holdOffNs = take(origin.get().timeNs() - originDownNs);
        sensed(origin.get().node(), link, originDownNs);
    }

    /** The detection that a router's news of a link came from: its own, or else that of the end upstream of the cut. */
    private Optional<Timeline.Entry> announcer(int node, int link, long untilNs) {
        int arc = isLostOn(link) ? setup.wiring.members.arcOf(lostOnArc) : 2 * link;
        return IntStream.of(node, network.from(arc), network.to(arc))
                .mapToObj(end -> lastOnLink(end, link, "detected", untilNs))
                .flatMap(Optional::stream)
                .findFirst();
    }

    /** A router's session or port went down at a time. */
    private void sensed(int node, int link, long downNs) {
        if (link == RouterTables.NONE) {
            detectionNs = take(Math.min(setup.detectionNs(), downNs - faultNs - beyondNs));
            return;
        }
        int out = isLostOn(link)
                ? 2 * Network.linkOf(lostOnArc) + network.arcFrom(node, link) % 2
                : network.arcFrom(node, link);
        Optional<WireFaults.Span> onset =
                onset(Network.opposite(out), downNs).filter(span -> happenedNs(span) >= faultNs);
        long sensedNs = downNs;
        if (onset.isEmpty()) {
            // Only the way out is cut, so the peer detected it and said so.
            onset = onset(out, downNs);
            sensedNs = lastOnLink(setup.wiring.to(out), link, "source_down", downNs)
                    .map(Timeline.Entry::timeNs)
                    .orElse(downNs);
        }
        detectionNs = take(sensedNs - onset.map(WireFaults.Span::fromNs).orElse(faultNs));
        convergenceNs += take(onset.map(this::happenedNs).orElse(faultNs) - faultNs);
    }

    private Optional<Timeline.Entry> lastOnLink(int node, int link, String event, long untilNs) {
        return timeline.last(
                node,
                untilNs,
                entry -> entry.event().equals(event)
                        && entry.timeNs() >= faultNs
                        && setup.signals
                                .find(node, entry.signal())
                                .filter(watch -> watch.link() == link && !(watch.source() instanceof Signal.Notice))
                                .isPresent());
    }

    /** When an earlier step of the same signal was taken; the entry's own time if it has no signal. */
    private long earlier(Timeline.Entry entry, String event) {
        return timeline.last(
                        entry.node(),
                        entry.timeNs(),
                        each -> each.event().equals(event) && Objects.equals(each.signal(), entry.signal()))
                .orElse(entry)
                .timeNs();
    }

    private Optional<WireFaults.Span> onset(int arc, long untilNs) {
        return Optional.ofNullable(run.wireFaults().get(arc)).flatMap(wire -> wire.lastBy(untilNs));
    }

    private long happenedNs(WireFaults.Span span) {
        return run.originNs() + span.fault().timeNs();
    }

    /** Accounts for a step, as far as it lay within the gap. */
    private long take(long stepNs) {
        long takenNs = Math.max(0, Math.min(stepNs, leftNs));
        leftNs -= takenNs;
        return takenNs;
    }

    private static double ms(long timeNs) {
        return Math.round(timeNs / 1e3) / 1e3;
    }

    private boolean isLostOn(int link) {
        return lostOnArc != Wiring.NO_ARC && Network.linkOf(setup.wiring.members.arcOf(lostOnArc)) == link;
    }
}
