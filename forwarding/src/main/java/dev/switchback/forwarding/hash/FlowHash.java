package dev.switchback.forwarding.hash;

import dev.switchback.forwarding.internal.Plugins;

/**
 * Reduces a packet's flow key to 32 bits. Register an implementation with {@link java.util.ServiceLoader} to make it
 * known by name; {@code fast}, {@code crc16} and {@code crc32} are built in.
 *
 * <p>Every worker calls one instance at once, on the packet path: keep no mutable state, and do not allocate.
 */
public interface FlowHash {
    /** The name by which users choose it. */
    String name();

    /**
     * Hashes the first {@code words} of {@code key}: label values from the top, then for IP the source, the
     * destination, {@code flow label << 8 | protocol} and {@code source port << 16 | destination port}.
     *
     * @param seed the router's seed. A hash may ignore it, since the choice of a bucket mixes it in again
     */
    int hash(int seed, int[] key, int words);

    /** The hash of that name on the class path. */
    static FlowHash named(String name) {
        return named(name, FlowHash.class.getClassLoader());
    }

    /** The hash of that name that {@code loader} can see. */
    static FlowHash named(String name, ClassLoader loader) {
        return Plugins.named(FlowHash.class, FlowHash::name, name, loader);
    }
}
