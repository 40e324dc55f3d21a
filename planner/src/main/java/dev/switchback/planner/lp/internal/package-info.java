/**
 * Linear and mixed-integer programs: the only code that touches OR-Tools, and the flow problems that several parts of
 * the planner share. No part of the API.
 */
@NullMarked
package dev.switchback.planner.lp.internal;

import org.jspecify.annotations.NullMarked;
