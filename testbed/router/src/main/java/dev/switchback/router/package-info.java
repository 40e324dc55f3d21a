/**
 * Runs one router on Linux interfaces or UDP tunnels, inside your own program. Start at {@link
 * dev.switchback.router.StandaloneRouter}. To run captures through a router, use {@link
 * dev.switchback.testbed.replay.Replay}, which is in the same jar.
 */
@NullMarked
package dev.switchback.router;

import org.jspecify.annotations.NullMarked;
