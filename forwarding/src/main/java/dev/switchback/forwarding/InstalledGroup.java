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

    /** The orders that its record has now. */
    @Nullable
    Preference preference;

    /** The preferences whose tables it holds, and those tables. A group with cases keeps all that it has used. */
    final List<Preference> compiled = new ArrayList<>(1);

    final LongArrayList tables = new LongArrayList();

    /** Null once the group is decided for good, or removed. */
    ReroutePolicy.@Nullable Decider decider;

    long wakeNs = Long.MAX_VALUE;

    InstalledGroup(Target source, Group group, boolean inBypass) {
        this.source = source;
        this.group = group;
        this.inBypass = inBypass;
    }
}
