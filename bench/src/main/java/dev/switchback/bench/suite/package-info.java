/**
 * The JMH suites. Each fails with {@link dev.switchback.bench.workload.WorkNotDone} unless it did its work. Where an
 * operation is a packet, the check follows every iteration, so that the warm-up pays for loading its classes, and
 * the method {@code reset} times what {@code forward} spends on making the frames fresh.
 */
@NullMarked
package dev.switchback.bench.suite;

import org.jspecify.annotations.NullMarked;
