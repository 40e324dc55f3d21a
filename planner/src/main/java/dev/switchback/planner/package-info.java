/**
 * Turns a network and its demands into a plan, and verifies plans.
 *
 * <pre>{@code
 * Problem problem = NetworkFiles.of(Path.of("links.csv")).read().problem("links");
 * Plan plan = Planner.plan("ti-lfa", problem);
 * boolean sound = Verifier.of(plan).verify().passed();
 * }</pre>
 *
 * <p>Nodes, links and demands are named by their indexes, from 0. An arc is one direction of a link, as {@link
 * dev.switchback.control.plan.Network} numbers them.
 *
 * <p>A faulty file or option, or a problem past a limit, is an {@link dev.switchback.control.plan.InputException}. What
 * "needs the solver" needs the optional dependency {@code com.google.ortools:ortools-java}, and throws {@link
 * IllegalStateException} if that is missing or fails.
 */
@NullMarked
package dev.switchback.planner;

import org.jspecify.annotations.NullMarked;
