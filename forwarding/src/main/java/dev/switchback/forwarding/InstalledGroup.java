package dev.switchback.forwarding;

import dev.switchback.forwarding.group.Preference;
import dev.switchback.forwarding.group.ReroutePolicy;
import dev.switchback.forwarding.table.internal.Word;
import org.jspecify.annotations.Nullable;

/** A group at work in one router. Workers read the final fields and the preference; the rest is the writer's. */
final class InstalledGroup {
    final int id;
    /** The caller's object: the group itself, or a leg too rich for a {@link Word}. */
    final Target source;

    final Group group;
    final boolean isBypass;
    /** The router's seed joined with the group's salt. */
    final int salt;

    final long record;
    volatile Preference preference;

    /** Null once the group is settled for good, or removed. */
    ReroutePolicy.@Nullable Decider decider;

    long wakeNs = Long.MAX_VALUE;
    int uses;

    InstalledGroup(int id, Target source, Group group, boolean isBypass, int salt, long record, Preference preference) {
        this.id = id;
        this.source = source;
        this.group = group;
        this.isBypass = isBypass;
        this.salt = salt;
        this.record = record;
        this.preference = preference;
    }

    long word() {
        return Word.group(record);
    }
}
