package dev.switchback.planner.scheme.internal.rbpc;

import dev.switchback.control.plan.Scenario;
import java.util.List;

/** Who repairs, and up to where. */
enum RbpcVariant {
    /** The ingress, once it hears, to the destination. */
    SOURCE,
    /** The router beside the failure, to the destination. */
    END_ROUTE,
    /** The router beside the failure, to the dead link's far end. */
    EDGE_BYPASS,
    /** An edge bypass at once, and the ingress once it hears. */
    HYBRID;

    boolean atSource() {
        return this == SOURCE || this == HYBRID;
    }

    boolean bypasses() {
        return this == EDGE_BYPASS || this == HYBRID;
    }

    /** Local repair needs notices only where it is to stay free of loops while several links are down. */
    boolean needsNotices(List<Scenario> scenarios) {
        return atSource()
                || scenarios.stream().anyMatch(scenario -> scenario.links().size() > 1);
    }
}
