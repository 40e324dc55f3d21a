package dev.switchback.testbed.emulation;

import dev.switchback.control.plan.InputException;
import dev.switchback.testbed.measure.Flow;
import java.util.Arrays;
import java.util.List;

/** The flows that enter at one router. Times run from the start of the traffic. */
final class ProbeSource {
    final int port;

    private final int[] flows;
    private final Flow[] senders;
    private final long[] sequences;
    private final EventSchedule schedule;

    /** Takes the flows at these places in the list. */
    ProbeSource(int port, List<Flow> all, int[] flows) {
        if (flows.length > EventSchedule.MAX_SLOTS) {
            throw new InputException(
                    flows.length + " flows start at one router, and the limit is " + EventSchedule.MAX_SLOTS,
                    "Lower --flows");
        }
        this.port = port;
        this.flows = flows;
        senders = new Flow[flows.length];
        sequences = new long[flows.length];
        schedule = new EventSchedule(flows.length);
        for (int slot = 0; slot < flows.length; slot++) {
            senders[slot] = all.get(flows[slot]);
            schedule.set(slot, senders[slot].phaseNs());
        }
    }

    /** For each router, the places in the list of the flows that enter there. */
    static int[][] bySource(int nodes, List<Flow> flows) {
        int[] counts = new int[nodes];
        flows.forEach(flow -> counts[flow.source()]++);
        int[][] bySource = Arrays.stream(counts).mapToObj(int[]::new).toArray(int[][]::new);
        for (int id = flows.size() - 1; id >= 0; id--) {
            int source = flows.get(id).source();
            bySource[source][--counts[source]] = id;
        }
        return bySource;
    }

    /** When the next probe is due. */
    long dueNs() {
        return schedule.firstNs();
    }

    /** The flow of the next probe. */
    int flow() {
        return flows[schedule.firstSlot()];
    }

    long sequence() {
        return sequences[schedule.firstSlot()];
    }

    /** Counts that probe as sent. */
    void advance() {
        int slot = schedule.firstSlot();
        sequences[slot]++;
        schedule.set(slot, senders[slot].sentNs(sequences[slot]));
    }

    void copySent(long[] sentByFlow) {
        for (int slot = 0; slot < flows.length; slot++) {
            sentByFlow[flows[slot]] = sequences[slot];
        }
    }
}
