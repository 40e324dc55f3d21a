/**
 * Admits and releases LSPs with guaranteed bandwidth and local restoration: Li, Buddhikot, Chekuri and Guo, "Routing
 * Bandwidth Guaranteed Paths with Local Restoration in Label Switched Networks". Start at {@link Reservations}.
 */
@NullMarked
package dev.switchback.planner.admission;

import org.jspecify.annotations.NullMarked;
