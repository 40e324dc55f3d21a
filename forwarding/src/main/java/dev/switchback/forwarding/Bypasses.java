package dev.switchback.forwarding;

import dev.switchback.forwarding.internal.compiled.HopRecord;
import dev.switchback.forwarding.internal.compiled.TargetWord;
import dev.switchback.forwarding.packet.internal.Mpls;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Edits the bypasses of a router's next hops, within a transaction. For the editor only. */
final class Bypasses {
    private final RouterState state;
    private final Targets targets;
    private final Edits edits;

    Bypasses(RouterState state, Targets targets, Edits edits) {
        this.state = state;
        this.targets = targets;
        this.edits = edits;
    }

    /** Sets or, with null, removes the bypass of one class, which may be {@link Tables#ANY_CLASS}. */
    void set(InstalledHop hop, int trafficClass, @Nullable Group bypass) {
        int index = trafficClass - Tables.ANY_CLASS;
        long old = hop.bypasses[index];
        long word = TargetWord.NONE;
        if (bypass != null) {
            word = targets.acquireBypass(bypass);
            edits.acquired(word);
            hop.uses++;
            edits.acquired(useOf(hop));
        }
        note(hop, index, word);
        state.tables.transaction.onUndo(() -> note(hop, index, old));
        long common = hop.bypasses[0];
        for (int each = 0; each < Mpls.CLASSES; each++) {
            long own = hop.bypasses[each - Tables.ANY_CLASS];
            publish(HopRecord.bypassAddress(hop.record, each), own != TargetWord.NONE ? own : hop.bypasses[0]);
            common = own != TargetWord.NONE ? TargetWord.NONE : common;
        }
        publish(HopRecord.commonBypassAddress(hop.record), common);
        if (old != TargetWord.NONE) {
            edits.release(old);
            edits.release(useOf(hop));
        }
        edits.bypassEdited(hop);
    }

    private void publish(long address, long word) {
        if (state.tables.words.get(address) != word) {
            state.tables.words.set(address, word);
        }
    }

    /** Releasing this word ends one use of the next hop. */
    private static long useOf(InstalledHop hop) {
        return TargetWord.leg(HopRecord.swapLeg(hop.record), 0);
    }

    private void note(InstalledHop hop, int index, long word) {
        hop.bypasses[index] = word;
        if (hop.hasBypass()) {
            state.protectedHops.add(hop);
        } else {
            state.protectedHops.remove(hop);
        }
    }

    void clear() {
        for (InstalledHop hop : List.copyOf(state.protectedHops)) {
            for (int trafficClass = Mpls.CLASSES - 1; trafficClass >= Tables.ANY_CLASS; trafficClass--) {
                set(hop, trafficClass, null);
            }
        }
    }
}
