package dev.switchback.planner.interdomain;

/**
 * What a network is willing to lend. Immutable.
 *
 * @param name how it is known to borrowers
 * @param maxShare the most of any link's capacity that it lends
 * @param maxUtilization the most that any link may carry, its own demands by ECMP and all that is lent together
 * @param costPerGbps its price
 */
public record LendingPolicy(String name, double maxShare, double maxUtilization, double costPerGbps) {}
