package dev.switchback.control.plan;

import java.util.List;

/** Demands that the scheme knows it may lose in one of the plan's scenarios, although they still have a path. */
public record Unprotected(int scenario, List<Integer> demands, String reason) {
    public Unprotected {
        demands = List.copyOf(demands);
    }
}
