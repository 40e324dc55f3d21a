package dev.switchback.forwarding;

import dev.switchback.forwarding.group.Preference;
import dev.switchback.forwarding.group.ReroutePolicy;
import java.util.ArrayList;
import java.util.List;
import org.agrona.collections.LongArrayList;
import org.jspecify.annotations.Nullable;

/** A group at work in one router. */
final class InstalledGroup extends Installed {
    /** The caller's object: the group itself, or the one leg of a route that is counted by leg. */
    final Target source;

    final Group group;
    final boolean inBypass;

    /** The groups with which it changes its case, if it has cases and the standard policy. */
    @Nullable
    CaseCohort cohort;

    int positionInCohort;

    /** The orders that its record has now, unless it is in a cohort. */
    @Nullable
    Preference preference;

    /** The preferences that its policy gave first and last. */
    final List<Preference> compiled = new ArrayList<>(1);

    /** The tables of those preferences; in a cohort, those of its cases. */
    final LongArrayList tables = new LongArrayList();

    /** Null if the group is in a cohort, is decided for good, or was removed. */
    ReroutePolicy.@Nullable Decider decider;

    long wakeNs = Long.MAX_VALUE;

    InstalledGroup(Target source, Group group, boolean inBypass) {
        this.source = source;
        this.group = group;
        this.inBypass = inBypass;
    }
}
