/**
 * A plan as plain data, with its validation and its file form. Everything here but a builder is immutable, and safe to
 * share between threads. Nodes, links, demands, ports, signals, next hops and groups refer to each other by their position
 * in their lists.
 *
 * <p>The records mirror the plan file and grow with it. A later version may add a component at the end of a record, and
 * then keeps today's constructor too; it may add a kind of action or of signal source. So read records by their accessors,
 * not by record patterns, and give a {@code switch} a default.
 */
@NullMarked
package dev.switchback.control.plan;

import org.jspecify.annotations.NullMarked;
