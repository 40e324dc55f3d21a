/**
 * A plan as plain, immutable data, with its validation and its file form. Nodes, links, demands, ports, signals, next
 * hops and groups refer to each other by their position in their lists.
 */
@NullMarked
package dev.switchback.control.plan;

import org.jspecify.annotations.NullMarked;
