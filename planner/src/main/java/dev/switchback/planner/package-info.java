/** Turns a network and its demands into a plan, and proves things about plans. */
@NullMarked
package dev.switchback.planner;

import org.jspecify.annotations.NullMarked;
