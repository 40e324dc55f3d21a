package dev.switchback.forwarding.internal.table;

import dev.switchback.forwarding.internal.compiled.ChoiceTables;
import dev.switchback.forwarding.internal.compiled.Signals;
import dev.switchback.forwarding.internal.compiled.TokenBucket;
import dev.switchback.forwarding.internal.compiled.VersionedWords;
import dev.switchback.forwarding.internal.memory.Epochs;
import dev.switchback.forwarding.internal.memory.Memory;
import dev.switchback.forwarding.internal.memory.Registry;
import dev.switchback.forwarding.internal.memory.Transaction;
import dev.switchback.forwarding.packet.Prefix;
import dev.switchback.forwarding.packet.internal.Mpls;

/** All that a router's editor and workers share. Only the editor changes it, apart from the signals and the counters. */
public final class ForwardingState {
    public final EngineSettings settings;
    public final Memory memory = new Memory();
    public final Epochs epochs;
    public final Transaction transaction;
    public final Signals signals;
    public final VersionedWords words;
    public final ChoiceTables choices;
    public final Entries labels;
    public final RouteTable routes;

    /** By the number in a leg's record, each worker's tokens. */
    public final Registry<TokenBucket[]> limits = new Registry<>();

    private volatile PublishedTables snapshot = PublishedTables.of(0, new long[2 * PublishedTables.TRIES_PER_FAMILY]);
    private volatile Ports ports = new Ports();

    public ForwardingState(EngineSettings settings) {
        this.settings = settings;
        epochs = new Epochs(settings.workers());
        transaction = new Transaction(epochs);
        signals = new Signals(settings.signals());
        words = new VersionedWords(memory, epochs, transaction);
        choices = new ChoiceTables(memory, epochs, settings.maxLegs());
        // The reserved labels have entries too, always empty, which spares the lookup a test.
        int size = Math.max(settings.labels(), Mpls.FIRST_UNRESERVED);
        labels = new Entries(memory, words, settings.workers(), size, size);
        routes = new RouteTable(memory, epochs, transaction, words, settings);
    }

    public PublishedTables snapshot() {
        return snapshot;
    }

    public Ports ports() {
        return ports;
    }

    public void setPorts(Ports all) {
        ports = all;
    }

    /** Follows an edit of a route, which outside a transaction must take effect at once. */
    public void routeEdited(Prefix prefix, int trafficClass) {
        if (!transaction.isOpen() && routes.needsPublishing(snapshot, prefix, trafficClass)) {
            routes.publish(roots -> snapshot = PublishedTables.of(snapshot.version(), roots));
        }
    }

    /** Makes all that the open transaction did visible, with one store. */
    public void commit() {
        long version = snapshot.version() + 1;
        words.commit(version, () -> routes.publish(roots -> snapshot = PublishedTables.of(version, roots)));
    }
}
