/** The faults and repairs that an emulation, a sweep and a run on real interfaces apply to a network. */
@NullMarked
package dev.switchback.testbed.fault;

import org.jspecify.annotations.NullMarked;
