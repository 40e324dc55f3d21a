package dev.switchback.testbed.emulation;

import dev.switchback.testbed.fault.Fault;
import java.util.List;

/**
 * All that tells one run of an emulation from another.
 *
 * @param faults in the order of time, each with its time
 * @param trial which random phases the routers start with, from 0
 * @param lastWrite whether every entry and bucket changes with a device's last write, as the unluckiest does
 */
record RunSpec(List<Fault> faults, BfdPhase phase, int trial, boolean lastWrite) {
    RunSpec(List<Fault> faults, BfdPhase phase, int trial) {
        this(faults, phase, trial, false);
    }

    /** The same run, in which each write takes effect when it is made. */
    RunSpec inOrder() {
        return new RunSpec(faults, phase, trial);
    }
}
