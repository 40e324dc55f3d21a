package dev.switchback.testbed.emulation;

import dev.switchback.testbed.measure.Flow;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Carries the probes of one run as trains. Whenever a router changes, each train that is passing it, or is still to
 * reach it, goes through its engine again; where the outcome differs, the train splits, and the new part is traced to
 * its end at once.
 *
 * <p>That is sound because no router runs further ahead than a frame could reach it. The routers downstream are
 * therefore at or before the time at which the new train arrives, and any of them that changes later splits it again.
 * A flow that meets no change keeps its {@link IntactPaths intact path}, and costs nothing.
 */
final class Trains {
    final IntactPaths intact;
    final Tracer tracer;

    private final BitSet touched = new BitSet();
    private final List<Passage> ingresses = new ArrayList<>();
    private final List<List<Passage>> openByNode = new ArrayList<>();
    private @Nullable LegCoverage search;

    /** {@code added} are flows beyond those of {@code intact}. The routers must just have been switched on. */
    Trains(IntactPaths intact, List<Flow> added, Tracer tracer) {
        this.intact = intact;
        this.tracer = tracer;
        tracer.network.nodes().forEach(node -> openByNode.add(new ArrayList<>()));
        intact.lost.stream().forEach(this::touch);
        added.forEach(this::add);
    }

    /** Tells a search which demands may have new legs, from now on. */
    void inform(LegCoverage coverage) {
        search = coverage;
    }

    /** Sends another flow, as if the routers had always been as they are now. */
    void add(Flow flow) {
        Passage ingress = new Passage(flow, tracer.wiring.frame(flow));
        ingresses.add(ingress);
        open(ingress);
        tracer.pass(ingress.node, ingress.inArc, flow.target(), ingress.frame);
        follow(ingress, Long.MIN_VALUE);
    }

    /** A router may forward differently from now on. */
    void routerChanged(int node, long nowNs) {
        LegCoverage weightsMatter = search != null && search.mayReweigh(node) ? search : null;
        for (int hop : intact.hopsAt(node)) {
            int id = intact.flowOf(hop);
            if (touched.get(id)) {
                continue;
            }
            if (!intact.stillHolds(hop, node, tracer)) {
                touch(id);
            } else if (weightsMatter != null) {
                weightsMatter.suspectIfSplit(intact.flows.get(id), node, () -> intact.choices(hop, node, tracer));
            }
        }
        List<Passage> open = openByNode.get(node);
        open.removeIf(passage -> !passage.isOpen(nowNs));
        // A loop adds passages here, which have already met the router as it is now.
        for (int i = 0, known = open.size(); i < known; i++) {
            Passage passage = open.get(i);
            boolean splits = passage.isOpen(nowNs) && !stillHolds(passage);
            if (splits) {
                follow(passage, nowNs - passage.ageNs);
            }
            if (search != null && (splits || weightsMatter != null)) {
                search.suspect(passage.flow);
            }
        }
    }

    /** Ends the run, once no router will change any more. */
    TrainLog finish(Map<Integer, WireFaults> faults, long originNs) {
        for (int arc : faults.keySet()) {
            for (int hop : intact.hopsAt(tracer.wiring.from(arc))) {
                if (intact.leavesBy(hop, arc) && !touched.get(intact.flowOf(hop))) {
                    touch(intact.flowOf(hop));
                }
            }
        }
        ingresses.sort(Comparator.comparing(ingress -> ingress.flow, FlowLists.BY_DEMAND));
        return new TrainLog(
                intact,
                touched,
                ingresses.stream().map(ingress -> ingress.flow).toList(),
                ingresses.stream()
                        .map(ingress -> TrainSplitter.split(ingress, faults, originNs))
                        .toList());
    }

    private void touch(int id) {
        touched.set(id);
        ingresses.add(intact.passages(id, this::open));
    }

    private void open(Passage passage) {
        openByNode.get(passage.node).add(passage);
    }

    private boolean stillHolds(Passage passage) {
        tracer.pass(passage.node, passage.inArc, passage.flow.target(), passage.frame);
        Passage.Outcome latest = passage.latest();
        Passage next = latest.next();
        return tracer.fate == latest.fate()
                && tracer.perPacket == latest.perPacket()
                && (next == null || (next.inArc == tracer.arc && tracer.outputIs(next.frame)));
    }

    /** Gives the probes sent from a time on the outcome that the tracer holds, and traces them to their end. */
    private void follow(Passage first, long sentNs) {
        Passage at = first;
        long fromNs = sentNs;
        while (tracer.fate == ProbeFate.NONE) {
            at = at.leave(fromNs, tracer.arc, tracer.output(), tracer.perPacket, tracer.wiring);
            fromNs = Long.MIN_VALUE;
            open(at);
            tracer.pass(at.node, at.inArc, at.flow.target(), at.frame);
        }
        at.end(fromNs, tracer.fate, tracer.perPacket);
    }
}
