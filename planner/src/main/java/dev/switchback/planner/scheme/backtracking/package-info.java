/**
 * Bandwidth-guaranteed LSPs with local restoration: Li, Buddhikot, Chekuri and Guo, "Routing Bandwidth Guaranteed Paths
 * with Local Restoration in Label Switched Networks". {@link Reservations} is the online form.
 */
@NullMarked
package dev.switchback.planner.scheme.backtracking;

import org.jspecify.annotations.NullMarked;
