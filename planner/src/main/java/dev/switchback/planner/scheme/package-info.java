/**
 * The interface that every protection scheme implements, whether it is built in or a user's own. Start at {@link
 * Scheme}.
 */
@NullMarked
package dev.switchback.planner.scheme;

import org.jspecify.annotations.NullMarked;
