package dev.switchback.planner.interdomain;

/**
 * What a network is willing to lend. Immutable.
 *
 * @param name the name by which borrowers know the network
 * @param maxShare the largest fraction of any link's capacity that it lends, from 0 to 1
 * @param maxUtilization the largest fraction of its capacity that a link may carry, counting both the network's own
 *     demands under ECMP and all that is lent
 * @param costPerGbps the price of 1 Gbit/s, from 0 up
 */
public record LendingPolicy(String name, double maxShare, double maxUtilization, double costPerGbps) {}
