/**
 * Runs a plan's network in deterministic virtual time, with one real engine and control loop per router. {@link
 * dev.switchback.testbed.emulation.Emulation} is the way in.
 *
 * <p>Each router handles its frames and timers in the order of time. No frame reaches a neighbour sooner than their
 * link's delay, so a router may run that far ahead of the others and give its engine whole bursts, with the same result
 * as one frame at a time (the lookahead of Chandy and Misra's conservative simulation). Faults come between such
 * stretches, when every router has reached the same time.
 */
@NullMarked
package dev.switchback.testbed.emulation;

import org.jspecify.annotations.NullMarked;
