/** Names what can fail, and lists the failure scenarios that a plan is made for or checked against. */
@NullMarked
package dev.switchback.planner.failure;

import org.jspecify.annotations.NullMarked;
