/**
 * Fails a signal of a router over and over while paced workers forward a capture through it and its routes change, and
 * times each failover from the frames that left.
 */
@NullMarked
package dev.switchback.bench.failover;

import org.jspecify.annotations.NullMarked;
