/** Chooses which interdomain offers to take, for connectivity and then for utilization. */
@NullMarked
package dev.switchback.planner.selection;

import org.jspecify.annotations.NullMarked;
