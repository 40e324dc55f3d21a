package dev.switchback.forwarding;

import dev.switchback.forwarding.internal.Require;
import dev.switchback.forwarding.table.internal.Entries;
import dev.switchback.forwarding.table.internal.Epochs;
import dev.switchback.forwarding.table.internal.GroupRecord;
import dev.switchback.forwarding.table.internal.HopTable;
import dev.switchback.forwarding.table.internal.Memory;
import dev.switchback.forwarding.table.internal.RouteTable;
import dev.switchback.forwarding.table.internal.Signals;
import dev.switchback.forwarding.table.internal.Word;
import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * What a router's writer and workers share. The writer holds this object's monitor for every change, so that a second
 * writer or a racing {@code close()} cannot corrupt memory; workers never take it.
 */
final class RouterState {
    final RouterConfig config;
    final Memory memory = new Memory();
    final Epochs epochs;
    final Signals signals;
    final NextHops hops;

    volatile Snapshot snapshot;
    volatile Ports ports = new Ports();
    private volatile @Nullable InstalledGroup[] groups = new InstalledGroup[16];
    private boolean closed;

    /** Whether a policy is running, which must not call back into the router. */
    boolean deciding;

    RouterState(RouterConfig config) {
        this.config = config;
        epochs = new Epochs(config.workers());
        signals = new Signals(memory, config.signals());
        hops = new NextHops(new HopTable(memory, config.nextHops(), signals), epochs, config.nextHops());
        snapshot = new Snapshot(
                new Entries(memory, epochs, config.workers(), config.labels(), config.labels()),
                new RouteTable(memory, epochs, config.prefixes(), config.workers()),
                new Bypasses());
    }

    InstalledGroup group(int id) {
        return Objects.requireNonNull(groups[id]);
    }

    InstalledGroup groupOf(long word) {
        return group(GroupRecord.id(Word.record(word)));
    }

    /** Must come before the store that publishes the group's word. */
    void setGroup(int id, @Nullable InstalledGroup group) {
        @Nullable InstalledGroup[] all = id < groups.length ? groups : Arrays.copyOf(groups, 2 * id);
        all[id] = group;
        groups = all;
    }

    int checkSignal(int signal) {
        return Require.range("the signal", signal, 0, config.signals() - 1);
    }

    void checkOpen() {
        if (closed) {
            throw new IllegalStateException("the router is closed");
        }
        checkNotDeciding();
    }

    void checkDeciding() {
        if (!deciding) {
            throw new IllegalStateException("a Situation is valid only during the call that it was passed to");
        }
    }

    private void checkNotDeciding() {
        if (deciding) {
            throw new IllegalStateException("a policy must not call its router");
        }
    }

    void close() {
        checkNotDeciding();
        closed = true;
        epochs.close();
        memory.freeAll();
    }
}
