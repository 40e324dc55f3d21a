package dev.switchback.forwarding;

import dev.switchback.forwarding.internal.Require;
import dev.switchback.forwarding.internal.compiled.GroupRecord;
import dev.switchback.forwarding.internal.memory.Registry;
import dev.switchback.forwarding.internal.table.ForwardingState;
import java.util.LinkedHashSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** What the public classes of one router share. Only the thread that holds its {@link EditorLock} changes it. */
final class RouterState {
    final RouterConfig config;
    final ForwardingState tables;
    final Registry<Installed> installed = new Registry<>();

    /** The next hops that have a bypass, in the order in which they got one. */
    final Set<InstalledHop> protectedHops = new LinkedHashSet<>();

    /** The thread on which a policy is running, which must not call back into the router. */
    @Nullable
    Thread policyThread;

    volatile boolean closed;

    RouterState(RouterConfig config) {
        this.config = config;
        tables = new ForwardingState(config.settings());
    }

    InstalledGroup group(long record) {
        return (InstalledGroup) installed.get(GroupRecord.id(record));
    }

    /** Frees a record that has just been unlinked, once no worker can see it. */
    void retire(Installed unused, Runnable free) {
        tables.epochs.defer(() -> {
            installed.remove(unused.id);
            free.run();
        });
    }

    int checkSignal(int signal) {
        return Require.below("the signal", signal, 0, config.signals(), "signals");
    }

    InstalledHop check(NextHop hop) {
        if (hop.installed.owner != this || hop.installed.removed) {
            throw new IllegalArgumentException("the next hop " + hop + " was removed, or belongs to another router");
        }
        return hop.installed;
    }

    void checkOpen() {
        if (closed) {
            throw new IllegalStateException("the router is closed");
        }
        checkOutsidePolicy();
    }

    /** Any thread may ask: only the one that set the field can find itself there. */
    void checkOutsidePolicy() {
        if (policyThread == Thread.currentThread()) {
            throw new IllegalStateException("a policy must not call its router");
        }
    }
}
