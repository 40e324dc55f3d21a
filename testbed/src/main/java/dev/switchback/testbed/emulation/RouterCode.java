package dev.switchback.testbed.emulation;

import dev.switchback.control.plan.InputException;
import dev.switchback.forwarding.RouterConfig;
import dev.switchback.forwarding.group.ReroutePolicy;
import dev.switchback.forwarding.hash.FlowHash;
import dev.switchback.forwarding.program.PacketProgram;
import dev.switchback.testbed.internal.PerRouterName;
import java.util.Objects;

/** The names of the code that the routers run: their hash, their reroute policies and their packet programs. */
record RouterCode(String hash, PerRouterName policies, PerRouterName programs) {
    static final String STANDARD_HASH = "fast";
    static final String STANDARD_POLICY = "standard";

    static ClassLoader plugins() {
        return Objects.requireNonNullElse(
                Thread.currentThread().getContextClassLoader(), RouterCode.class.getClassLoader());
    }

    String policy(int node) {
        return policies.of(node).orElse(STANDARD_POLICY);
    }

    boolean hasProgram() {
        return !programs.equals(PerRouterName.NONE);
    }

    RouterConfig.Builder engine(int node, ClassLoader plugins) {
        return RouterConfig.builder()
                .seed(node + 1)
                .hash(FlowHash.named(hash, plugins))
                .program(programs.of(node)
                        .map(name -> PacketProgram.named(name, plugins))
                        .orElse(null));
    }

    /** Throws {@link InputException} unless this thread's context class loader has them all. */
    void check() {
        try {
            FlowHash.named(hash, plugins());
            policies.names().forEach(name -> ReroutePolicy.named(name, plugins()));
            programs.names().forEach(name -> PacketProgram.named(name, plugins()));
        } catch (IllegalArgumentException e) {
            throw new InputException(String.valueOf(e.getMessage()), "Add your own with --plugin");
        }
    }
}
