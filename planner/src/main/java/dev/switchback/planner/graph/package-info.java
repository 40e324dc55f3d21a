/**
 * Paths and shortest paths in a network. Nodes, links and arcs are named by their indexes.
 *
 * <p>The planner uses JGraphT for maximum flows, minimum cuts and spanning forests. It has its own code for the
 * following, because JGraphT 1.5.3 did not serve as well when the two were run side by side. The section "Planning and
 * verifying" of docs/performance.md has the figures.
 *
 * <p>Shortest paths ({@link ShortestTree}): JGraphT's Dijkstra is several times slower, and it breaks ties differently,
 * which would change plans. Its heap, or the JDK's, in place of {@code NodeHeap} also slows the search.
 *
 * <p>Connected components ({@code Components}): they are found once for each scenario, and JGraphT's union-find makes
 * verifying a plan with few demands several times slower.
 *
 * <p>Bridges and cuts of two links ({@code EdgeConnectivity}): JGraphT's search for bridges is recursive, and overflows
 * the stack on a ring of 20,000 nodes, which is within the planner's limits.
 *
 * <p>JGraphT has no counterpart of the widest-shortest path, of repairing a tree after a failure ({@code
 * ShortestNextHops}), or of Yen's algorithm with bounds on hops and delay inside each search ({@code
 * BoundedPathSearch}).
 */
@NullMarked
package dev.switchback.planner.graph;

import org.jspecify.annotations.NullMarked;
