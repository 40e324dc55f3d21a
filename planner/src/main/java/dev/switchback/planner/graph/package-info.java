/** Paths and shortest paths in a network. */
@NullMarked
package dev.switchback.planner.graph;

import org.jspecify.annotations.NullMarked;
