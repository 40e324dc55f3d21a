/**
 * Runs many routers, breaks things and measures. Start at {@link dev.switchback.testbed.emulation.Emulation} for one
 * run, {@link dev.switchback.testbed.sweep.Sweep} for every scenario, or {@link dev.switchback.testbed.replay.Replay}
 * for a capture.
 *
 * <p>Results are immutable, and safe for any thread. A later version may add a component at the end of a result's
 * record, and then keeps today's constructor too, so read records by their accessors and not by record patterns.
 */
@NullMarked
package dev.switchback.testbed;

import org.jspecify.annotations.NullMarked;
