/**
 * The schemes of Suchara, Xu, Doverspike, Johnson and Rexford, "Simple Failure Resilient Load Balancing". All start from
 * the paths of the best routing in each failure state, and differ in how an ingress splits its traffic over them. The
 * classes are public only for the service loader: ask for a scheme by its name.
 */
@NullMarked
package dev.switchback.planner.scheme.internal.suchara;

import org.jspecify.annotations.NullMarked;
