package dev.switchback.forwarding.internal.pipeline.program;

import dev.switchback.forwarding.group.Selection;
import dev.switchback.forwarding.internal.compiled.ChoiceTables;
import dev.switchback.forwarding.internal.compiled.GroupRecord;
import dev.switchback.forwarding.internal.compiled.RecordLiveness;
import dev.switchback.forwarding.internal.table.ForwardingState;
import dev.switchback.forwarding.program.LegChoice;
import java.util.Objects;
import java.util.function.IntPredicate;

/** A program's copy of a group's state. */
final class ChoiceView implements LegChoice {
    private final ChoiceTables tables;
    private final RecordLiveness liveness;
    private final boolean[] live;
    private final Selection selection;
    private final IntPredicate isLive = this::isLive;
    private int group;
    private int legs;
    private int chosen;

    ChoiceView(ForwardingState state, RecordLiveness liveness) {
        this.liveness = liveness;
        tables = state.choices;
        live = new boolean[state.settings.maxLegs()];
        selection = new Selection(live.length);
    }

    void read(long record, int leg, int trafficClass) {
        group = GroupRecord.id(record);
        legs = GroupRecord.legCount(record);
        chosen = leg;
        for (int each = 0; each < legs; each++) {
            live[each] = each == leg || liveness.isLive(liveness.leg(record, each), trafficClass);
        }
        selection.select(tables.preference(GroupRecord.choices(record)), isLive);
    }

    @Override
    public int group() {
        return group;
    }

    @Override
    public int legs() {
        return legs;
    }

    @Override
    public boolean isLive(int leg) {
        return live[Objects.checkIndex(leg, legs)];
    }

    @Override
    public double share(int leg) {
        Objects.checkIndex(leg, legs);
        for (int k = 0; k < selection.size(); k++) {
            if (selection.leg(k) == leg) {
                return selection.expectedShare(k);
            }
        }
        return 0;
    }

    @Override
    public int chosen() {
        return chosen;
    }

    @Override
    public void pick(int leg) {
        if (leg < 0 || leg >= legs || !live[leg]) {
            throw new IllegalArgumentException("leg " + leg + " is not one of the group's live legs");
        }
        chosen = leg;
    }
}
