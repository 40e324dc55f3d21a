/**
 * Decides whether a result passes. A verification, an emulation, a sweep and a comparison only state what they found,
 * as {@link Evidence}. The {@link Judge} alone holds that against the targets, and gives the reasons.
 */
@NullMarked
package dev.switchback.planner.verdict;

import org.jspecify.annotations.NullMarked;
