package dev.switchback.planner.scheme;

import dev.switchback.control.internal.text.Spelling;
import dev.switchback.control.plan.InputException;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.ServiceLoader;
import java.util.stream.Collectors;

/** The schemes on the class path of the calling thread, plugins included. Thread-safe. */
public final class Schemes {
    private Schemes() {}

    /** Returns a new instance of every scheme, sorted by name. */
    public static List<Scheme> all() {
        return ServiceLoader.load(Scheme.class).stream()
                .map(ServiceLoader.Provider::get)
                .sorted(Comparator.comparing(Scheme::name))
                .toList();
    }

    /** Returns the scheme of this name, or nothing if there is none. */
    public static Optional<Scheme> find(String name) {
        return all().stream().filter(scheme -> scheme.name().equals(name)).findFirst();
    }

    /**
     * Returns the scheme of this name.
     *
     * @throws InputException if there is none; the message lists the names that exist
     */
    public static Scheme named(String name) {
        return find(name)
                .orElseThrow(() -> new InputException(
                        "there is no scheme " + Spelling.quote(name),
                        "Use one of " + all().stream().map(Scheme::name).collect(Collectors.joining(", "))
                                + ", or add yours with --plugin"));
    }
}
