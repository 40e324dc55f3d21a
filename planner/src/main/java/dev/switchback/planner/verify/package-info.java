/**
 * Proves things about plans by walking their own tables: a steady-state model of flows, exact in expectation over the
 * hash. Start at {@link Verifier}.
 */
@NullMarked
package dev.switchback.planner.verify;

import org.jspecify.annotations.NullMarked;
