import dev.switchback.forwarding.group.Preference;
import dev.switchback.forwarding.group.ReroutePolicy;
import dev.switchback.forwarding.group.Split;

/** Gives a leg that has recovered its weight back a quarter at a time, in case it fails again. */
public final class SlowStart implements ReroutePolicy {
    private static final int STEPS = 4;
    private static final long STEP_NS = 50_000_000;

    @Override
    public String name() {
        return "slow-start";
    }

    @Override
    public Decider attach(Split split) {
        return new Ramp(split);
    }

    /** One group's memory of which legs are still coming back. */
    private static final class Ramp implements Decider {
        private final Split split;
        private final int[] stepsLeft;
        private final long[] nextStepNs;

        Ramp(Split split) {
            this.split = split;
            this.stepsLeft = new int[split.legs()];
            this.nextStepNs = new long[split.legs()];
        }

        @Override
        public Preference decide(Situation now) {
            Preference planned = split.preference(split.activeCase(now::isDown, now::isLive));
            double[] weights = new double[split.legs()];
            for (int leg = 0; leg < weights.length; leg++) {
                weights[leg] = planned.weight(leg) * trust(leg, now);
            }
            return split.reweighted(weights);
        }

        private double trust(int leg, Situation now) {
            if (!now.isLive(leg)) {
                stepsLeft[leg] = STEPS;
                // Packets step past a dead leg by themselves. Changing its weight would move the other legs' flows.
                return 1;
            }
            if (stepsLeft[leg] == STEPS || (stepsLeft[leg] > 0 && now.nowNs() >= nextStepNs[leg])) {
                stepsLeft[leg]--;
                nextStepNs[leg] = now.nowNs() + STEP_NS;
            }
            if (stepsLeft[leg] > 0) {
                now.wakeAt(nextStepNs[leg]);
            }
            return 1 - (double) stepsLeft[leg] / STEPS;
        }
    }
}
