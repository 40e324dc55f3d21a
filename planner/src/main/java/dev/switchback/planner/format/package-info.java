/**
 * Reads networks, demands and risk groups from the files that people have, and fills in what those leave out. Start at
 * {@link dev.switchback.planner.format.NetworkFiles}.
 */
@NullMarked
package dev.switchback.planner.format;

import org.jspecify.annotations.NullMarked;
