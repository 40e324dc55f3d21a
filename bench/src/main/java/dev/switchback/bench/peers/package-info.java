/**
 * Races the engine against other software. A machine's speed drifts, so short slices of ours and of the peer's
 * alternate on one core, and a row reports the pair whose ratio is the median. Each row runs in a JVM of its own.
 */
@NullMarked
package dev.switchback.bench.peers;

import org.jspecify.annotations.NullMarked;
