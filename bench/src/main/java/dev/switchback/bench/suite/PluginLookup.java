package dev.switchback.bench.suite;

import dev.switchback.control.plan.InputException;
import dev.switchback.forwarding.group.ReroutePolicy;
import dev.switchback.forwarding.hash.FlowHash;
import dev.switchback.forwarding.program.PacketProgram;
import java.util.ServiceConfigurationError;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Finds a hash, a policy or a packet program by the name in a parameter. */
final class PluginLookup {
    private PluginLookup() {}

    static FlowHash hash(String name) {
        return find(() -> FlowHash.named(name));
    }

    static ReroutePolicy policy(String name) {
        return find(() -> ReroutePolicy.named(name));
    }

    /** Null for an empty name. */
    static @Nullable PacketProgram program(String name) {
        return name.isEmpty() ? null : find(() -> PacketProgram.named(name));
    }

    private static <T> T find(Supplier<T> named) {
        try {
            return named.get();
        } catch (IllegalArgumentException | ServiceConfigurationError e) {
            throw new InputException(String.valueOf(e.getMessage()), "Add your own with --plugin JAR");
        }
    }
}
