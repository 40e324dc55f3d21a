package dev.switchback.forwarding.internal;

import java.util.ServiceLoader;
import java.util.TreeSet;
import java.util.function.Function;

/** Finds a service by the name that it gives itself. */
public final class Plugins {
    private Plugins() {}

    /** The provider of {@code service} called {@code name}, or an exception that lists the names there are. */
    public static <T> T named(Class<T> service, Function<T, String> nameOf, String name, ClassLoader loader) {
        TreeSet<String> known = new TreeSet<>();
        for (T provider : ServiceLoader.load(service, loader)) {
            if (nameOf.apply(provider).equals(name)) {
                return provider;
            }
            known.add(nameOf.apply(provider));
        }
        throw new IllegalArgumentException(
                "no " + service.getSimpleName() + " is named '" + name + "'; choose from " + String.join(", ", known));
    }
}
