package dev.switchback.testbed.sweep;

/**
 * The load on one direction of a link over a sweep, from the walks of the tables. Immutable.
 *
 * @param arc its number in the network
 * @param link its name, as in {@code A>B}
 * @param intactUtilization with nothing down, as a fraction of its capacity
 * @param worstUtilization the highest in any scenario
 * @param worstScenario the first scenario that causes that; {@code intact} if none raises the load
 * @param neededBps the highest load, which is the least capacity that is never overloaded, in bit/s
 */
public record LinkLoad(
        int arc,
        String link,
        double intactUtilization,
        double worstUtilization,
        String worstScenario,
        double neededBps) {}
