/** Paths that a neighbouring network lends to get around failures: their file, and their signalling. */
@NullMarked
package dev.switchback.planner.interdomain;

import org.jspecify.annotations.NullMarked;
