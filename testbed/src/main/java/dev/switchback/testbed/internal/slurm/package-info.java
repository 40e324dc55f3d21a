/** Runs a sweep's shards as a Slurm job array. */
@NullMarked
package dev.switchback.testbed.internal.slurm;

import org.jspecify.annotations.NullMarked;
