package dev.switchback.planner.label;

import dev.switchback.planner.graph.ArcPath;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * One label, the same at every router, that carries packets to a tail. The tail pops it and looks at what is beneath.
 * It follows a fixed path, or is steered hop by hop through {@link Routing#forward}. Tunnels compare by identity,
 * and belong to the routing that made them and to its thread.
 */
public final class Tunnel {
    final int index;
    final Map<Integer, Choice> choices = new TreeMap<>();
    private final int tail;
    private final @Nullable ArcPath path;

    Tunnel(int index, int tail, @Nullable ArcPath path) {
        this.index = index;
        this.tail = tail;
        this.path = path;
    }

    /** Returns the index of the egress LSR, which pops the tunnel's label. */
    public int tail() {
        return tail;
    }

    /** Returns the tunnel's fixed path, or nothing if it is steered hop by hop. */
    public Optional<ArcPath> path() {
        return Optional.ofNullable(path);
    }

    ArcPath fixedPath() {
        return path().orElseThrow(() -> new IllegalArgumentException("tunnel " + index + " has no fixed path"));
    }
}
