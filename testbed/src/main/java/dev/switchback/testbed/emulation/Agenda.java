package dev.switchback.testbed.emulation;

import java.util.Comparator;
import java.util.PriorityQueue;
import java.util.function.LongConsumer;

/**
 * What is to happen to a network from outside, such as its faults. Each step is taken when every router has reached its
 * time, and steps of one time are taken in the order in which they were added. Times are on the routers' clocks.
 */
final class Agenda {
    private final EmulatedNetwork fabric;
    private final PriorityQueue<Step> steps =
            new PriorityQueue<>(Comparator.comparingLong(Step::timeNs).thenComparingInt(Step::order));
    private int added;

    private record Step(long timeNs, int order, LongConsumer action) {}

    Agenda(EmulatedNetwork fabric) {
        this.fabric = fabric;
    }

    /** Adds a step, which is given its time. One whose time has passed is taken next. */
    void at(long timeNs, LongConsumer action) {
        steps.add(new Step(Math.max(timeNs, fabric.nowNs()), added++, action));
    }

    /** Runs the network up to a time, and takes the steps up to and at that time. */
    void advanceTo(long timeNs) {
        while (!steps.isEmpty() && steps.peek().timeNs() <= timeNs) {
            Step step = steps.remove();
            fabric.runUntil(step.timeNs());
            step.action().accept(step.timeNs());
        }
        fabric.runUntil(timeNs);
    }
}
