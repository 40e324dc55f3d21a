/** Turns a flow routing, from any solver, into a few paths that routers can hold. */
@NullMarked
package dev.switchback.planner.flow;

import org.jspecify.annotations.NullMarked;
