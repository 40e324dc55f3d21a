/** Emulates every scenario of a plan: on all cores, in a folder that survives being killed, or as a Slurm job array. */
@NullMarked
package dev.switchback.testbed.sweep;

import org.jspecify.annotations.NullMarked;
