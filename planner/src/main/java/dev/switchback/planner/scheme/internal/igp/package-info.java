/**
 * The baselines in which routers reconverge on shortest paths after a failure, as under OSPF or IS-IS. The classes are
 * public only for the service loader: ask for a scheme by its name.
 */
@NullMarked
package dev.switchback.planner.scheme.internal.igp;

import org.jspecify.annotations.NullMarked;
