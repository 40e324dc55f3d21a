package dev.switchback.testbed.emulation;

import dev.switchback.testbed.fault.Fault;
import java.util.List;

/**
 * All that tells one run of an emulation from another.
 *
 * @param faults in the order of time, each with its time
 * @param trial which random phases the routers start with, from 0
 */
record RunSpec(List<Fault> faults, BfdPhase phase, int trial) {}
