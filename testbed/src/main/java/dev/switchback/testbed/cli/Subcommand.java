package dev.switchback.testbed.cli;

import java.util.concurrent.Callable;

/** A picocli command that {@link Main} finds through {@link java.util.ServiceLoader}. It returns its exit status. */
public interface Subcommand extends Callable<Integer> {
    /** The command did its job. */
    int DONE = 0;

    /** A check found a fault. */
    int FAULT_FOUND = 1;

    /** The input or the usage is bad. */
    int BAD_INPUT = 2;

    /** A fault of our own or of the solver. */
    int OUR_FAULT = 3;
}
