package dev.switchback.bench.cli;

import java.util.concurrent.Callable;

/** A picocli command that {@link BenchMain} finds through {@link ServiceLoader}. It returns its exit status. */
public interface BenchCommand extends Callable<Integer> {
    /** The command did its job. */
    int DONE = 0;

    /** A benchmark lost frames, or a gate failed. */
    int FAULT_FOUND = 1;

    /** The input or the usage is bad. */
    int BAD_INPUT = 2;

    /** A fault of our own. */
    int OUR_FAULT = 3;
}
