package dev.switchback.control.plan;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** Links that share a cause of failure, and the probability of that cause, if known. */
public record Risk(String name, @Nullable Double probability, List<Member> members) {
    public Risk {
        members = List.copyOf(members);
    }

    /** A link, and the probability that it fails once the cause has struck. */
    public record Member(int link, double conditionalProbability) {}
}
