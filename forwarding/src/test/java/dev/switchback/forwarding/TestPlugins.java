package dev.switchback.forwarding;

import dev.switchback.forwarding.group.ReroutePolicy;
import dev.switchback.forwarding.group.Split;
import dev.switchback.forwarding.hash.FlowHash;
import java.util.function.Function;

/** Policies and hashes made from lambdas. */
final class TestPlugins {
    private TestPlugins() {}

    static ReroutePolicy policy(Function<Split, ReroutePolicy.Decider> attach) {
        return new ReroutePolicy() {
            @Override
            public String name() {
                return "test";
            }

            @Override
            public Decider attach(Split split) {
                return attach.apply(split);
            }
        };
    }

    /** A hash of 0 that first runs some code, in the middle of its burst. */
    static FlowHash hash(Runnable first) {
        return new FlowHash() {
            @Override
            public String name() {
                return "test";
            }

            @Override
            public int hash(int seed, int[] key, int words) {
                first.run();
                return 0;
            }
        };
    }

    /** Throws anything, as code in another JVM language may. */
    @SuppressWarnings("unchecked")
    static <T extends Throwable> void raise(Throwable anything) throws T {
        throw (T) anything;
    }
}
