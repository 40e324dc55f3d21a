/** The door through which every protection scheme, built in or a user's, joins the planner. */
@NullMarked
package dev.switchback.planner.scheme;

import org.jspecify.annotations.NullMarked;
