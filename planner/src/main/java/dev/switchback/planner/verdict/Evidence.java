package dev.switchback.planner.verdict;

import java.util.List;

/** A result that the {@link Judge} can hold against targets. */
@FunctionalInterface
public interface Evidence {
    /** Returns what was found, good or bad, in the order of the scenarios. It does not depend on any target. */
    List<Finding> findings();
}
