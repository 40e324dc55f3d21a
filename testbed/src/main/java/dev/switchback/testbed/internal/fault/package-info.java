/** Faults and repairs as people write them, for an emulated network or for one on real interfaces. */
@NullMarked
package dev.switchback.testbed.internal.fault;

import org.jspecify.annotations.NullMarked;
