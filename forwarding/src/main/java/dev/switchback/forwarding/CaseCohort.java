package dev.switchback.forwarding;

import dev.switchback.forwarding.group.Split;
import dev.switchback.forwarding.internal.compiled.ChoiceTables;
import dev.switchback.forwarding.internal.compiled.GroupRecord;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Groups of the standard policy that are always in the same case, because their cases and their legs depend on the same
 * things. Their weights and labels may differ. The case is decided once for all of them, and a change of case is then
 * one store for each, from two flat arrays. For the editor only.
 */
final class CaseCohort {
    /** A smaller cohort compiles a case's tables when it first applies, since most of a plan's cases never do. */
    private static final int MIN_MEMBERS_TO_COMPILE_AHEAD = 16;

    /** Bounds the memory for that, as one group's cases times its buckets. */
    private static final int MAX_BUCKETS_COMPILED_AHEAD = 1 << 12;

    private static final long NOT_COMPILED = 0;

    final Key key;

    /** The signals on which the case depends. */
    final int[] signals;

    private final ChoiceTables choices;
    private final List<InstalledGroup> members = new ArrayList<>(1);

    /** Each member's record. */
    private long[] records = new long[1];

    /** For the base weights and then for each case, each member's table; null until some member has one. */
    private final long[] @Nullable [] tables;

    private int activeCase;

    /** What the choice of a group's case depends on. Next hops and nested groups are compared by identity. */
    record Key(Object conditions, boolean inBypass, List<Object> legs) {
        static Key of(InstalledGroup installed) {
            List<Object> legs = new ArrayList<>();
            for (Leg leg : installed.group.legs) {
                legs.add(leg.hop != null ? leg.hop : leg.group != null ? leg.group : "no next hop");
                for (int signal : leg.signals) {
                    legs.add(signal);
                }
            }
            return new Key(installed.group.split().caseConditions(), installed.inBypass, legs);
        }
    }

    CaseCohort(Key key, int[] signals, ChoiceTables choices, Split split, int activeCase) {
        this.key = key;
        this.signals = signals;
        this.choices = choices;
        this.activeCase = activeCase;
        tables = new long[split.cases() + 1][];
    }

    /** Adds a new group, in the case that the others are in. */
    void add(InstalledGroup installed) {
        int position = members.size();
        if (position == records.length) {
            records = Arrays.copyOf(records, 2 * position);
            Arrays.setAll(tables, index -> grown(tables[index]));
        }
        members.add(installed);
        records[position] = installed.record;
        installed.cohort = this;
        installed.positionInCohort = position;
        GroupRecord.setChoicesRelease(installed.record, table(position, activeCase));
        if (members.size() >= MIN_MEMBERS_TO_COMPILE_AHEAD) {
            int first = members.size() == MIN_MEMBERS_TO_COMPILE_AHEAD ? 0 : position;
            for (int member = first; member <= position; member++) {
                compileAhead(member);
            }
        }
    }

    private long @Nullable [] grown(long @Nullable [] ofCase) {
        return ofCase == null ? null : Arrays.copyOf(ofCase, records.length);
    }

    /** The first failure is the one that counts, so it should find its tables ready. */
    private void compileAhead(int member) {
        Split split = members.get(member).group.split();
        if ((long) split.cases() * split.buckets() <= MAX_BUCKETS_COMPILED_AHEAD) {
            for (int each = Split.BASE; each < split.cases(); each++) {
                table(member, each);
            }
        }
    }

    /** Removes a group, whose tables the caller releases. */
    void remove(InstalledGroup installed) {
        int last = members.size() - 1;
        int position = installed.positionInCohort;
        members.set(position, members.get(last));
        members.get(position).positionInCohort = position;
        members.remove(last);
        records[position] = records[last];
        for (long[] ofCase : tables) {
            if (ofCase != null) {
                ofCase[position] = ofCase[last];
                ofCase[last] = NOT_COMPILED;
            }
        }
        installed.cohort = null;
    }

    boolean isEmpty() {
        return members.isEmpty();
    }

    /** Any member, to decide for all. */
    InstalledGroup representative() {
        return members.get(0);
    }

    /** Gives every member the table of a case, or of {@link Split#BASE}. */
    void enter(int nextCase) {
        if (nextCase == activeCase) {
            return;
        }
        long[] next = tablesOf(nextCase);
        int size = members.size();
        for (int member = 0; member < size; member++) {
            if (next[member] == NOT_COMPILED) {
                table(member, nextCase);
            }
        }
        for (int member = 0; member < size; member++) {
            GroupRecord.setChoicesRelease(records[member], next[member]);
        }
        activeCase = nextCase;
    }

    private long[] tablesOf(int someCase) {
        long[] ofCase = tables[someCase - Split.BASE];
        if (ofCase == null) {
            ofCase = new long[records.length];
            tables[someCase - Split.BASE] = ofCase;
        }
        return ofCase;
    }

    private long table(int member, int someCase) {
        long[] ofCase = tablesOf(someCase);
        if (ofCase[member] == NOT_COMPILED) {
            InstalledGroup installed = members.get(member);
            // The legs of a case are live while it applies, so what follows a dead one is seldom asked.
            ofCase[member] = choices.acquire(installed.group.split().preference(someCase), someCase == Split.BASE);
            installed.tables.addLong(ofCase[member]);
        }
        return ofCase[member];
    }
}
