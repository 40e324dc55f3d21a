/**
 * Turns paths and weights into labels and tables. A scheme describes its result in a {@link Routing}: which
 * {@link Tunnel}s exist, and the {@link Choice} of {@link Route}s at each router that has one to make.
 */
@NullMarked
package dev.switchback.planner.label;

import org.jspecify.annotations.NullMarked;
