package dev.switchback.planner.scheme.internal.standard;

/**
 * The label that takes packets to a router along all shortest paths.
 *
 * @param repairable false for the second such label, which a router drops where it would take an alternate
 */
record DestinationLabel(int target, boolean repairable) {}
