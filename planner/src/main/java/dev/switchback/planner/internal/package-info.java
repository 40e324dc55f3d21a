/** The parts of the planner that the testbed uses. Not part of the API. */
@NullMarked
package dev.switchback.planner.internal;

import org.jspecify.annotations.NullMarked;
