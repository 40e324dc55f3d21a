package dev.switchback.testbed.replay;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;

/**
 * When a device may switch. Changes of one time make one event, and event k leads from state k of the signals to state
 * k + 1. Within an event's window a flow may be in either state.
 */
final class SwitchWindows {
    private static final long DEFAULT_EARLY_NS = 50_000_000;

    final List<Event> events = new ArrayList<>();
    private int closed;
    private int opened;

    /**
     * Changes that happen together.
     *
     * @param opensNs the earliest time at which the device may switch
     * @param closesNs from this time on, it must have switched
     * @param dark the ports that events have left without light after this one
     */
    record Event(List<SignalChange> changes, long timeNs, long opensNs, long closesNs, BitSet dark) {
        boolean isFailure() {
            return changes.stream().anyMatch(change -> !change.up());
        }

        /** Whether a path died beyond a port that keeps its light. */
        boolean failsASignal() {
            return changes.stream().anyMatch(change -> !change.up() && !change.port());
        }

        String deadline() {
            return "a switch within " + FaultTally.ms(closesNs - timeNs) + " of " + this;
        }

        String opening() {
            return "no switch until " + FaultTally.ms(timeNs - opensNs) + " before " + this;
        }

        @Override
        public String toString() {
            SignalChange first = changes.get(0);
            return "the " + (first.up() ? "repair" : "failure") + " of " + first.name() + " at "
                    + FaultTally.ms(timeNs);
        }
    }

    /** @param settledNs when our router had finished with each change, as far as it had by the last frame */
    SwitchWindows(List<SignalChange> changes, List<Long> settledNs, List<String> portNames, FlowRules rules) {
        BitSet dark = new BitSet();
        int first = 0;
        while (first < changes.size()) {
            long timeNs = changes.get(first).timeNs();
            int end = first;
            for (; end < changes.size() && changes.get(end).timeNs() == timeNs; end++) {
                if (changes.get(end).port()) {
                    dark.set(
                            portNames.indexOf(changes.get(end).name()),
                            !changes.get(end).up());
                }
            }
            List<SignalChange> together = changes.subList(first, end);
            long sinceLastNs = timeNs - (first == 0 ? 0 : changes.get(first - 1).timeNs());
            long earlyNs = rules.maxEarlyNs == null
                    ? Math.min(DEFAULT_EARLY_NS, sinceLastNs / 2)
                    : Math.min(rules.maxEarlyNs, sinceLastNs);
            long oursNs = end <= settledNs.size() ? settledNs.get(end - 1) : Long.MAX_VALUE / 2;
            boolean failure = together.stream().anyMatch(change -> !change.up());
            long closesNs = rules.maxOutageNs == null ? oursNs : (failure ? timeNs : oursNs) + rules.maxOutageNs;
            events.add(new Event(together, timeNs, timeNs - earlyNs, closesNs, (BitSet) dark.clone()));
            first = end;
        }
    }

    /** Moves on to a time. An earlier one changes nothing. */
    void advance(long timeNs) {
        while (opened < events.size() && events.get(opened).opensNs <= timeNs) {
            opened++;
        }
        while (closed < opened && events.get(closed).closesNs <= timeNs) {
            closed++;
        }
    }

    /** The first state that a flow may be in now. */
    int oldest() {
        return closed;
    }

    /** The last state that a flow may be in now. */
    int newest() {
        return opened;
    }

    /** The state that the events have brought about by the present time, which is given again. */
    int actual(long timeNs) {
        return opened > 0 && events.get(opened - 1).timeNs > timeNs ? opened - 1 : opened;
    }

    boolean isDark(int port, long timeNs) {
        return port >= 0
                && actual(timeNs) > 0
                && events.get(actual(timeNs) - 1).dark.get(port);
    }
}
