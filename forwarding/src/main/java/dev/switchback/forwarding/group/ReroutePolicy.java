package dev.switchback.forwarding.group;

import dev.switchback.forwarding.internal.Plugins;

/**
 * Decides a group's orders of preference from its signals, in place of the standard cases and weights. Register an
 * implementation with {@link java.util.ServiceLoader} to make it known by name.
 *
 * <p>A policy runs on the thread that edits the router or sets its signal, one call at a time, and never on the packet
 * path. Whatever it returns, packets step past dead legs on their own, so a slow policy cannot delay a failover. It must
 * not call its router: that throws {@link IllegalStateException}. If it throws anything, its own group keeps the orders
 * that it had.
 */
public interface ReroutePolicy {
    /** The name by which users choose it. */
    String name();

    /** Called when a group is installed in a router. The result may keep state for that group. */
    Decider attach(Split split);

    /**
     * Whether signals can change the decision for such a group. If not, the group is decided once, and a failover
     * spends no time on it.
     */
    default boolean reacts(Split split) {
        return true;
    }

    /** Cases and weights as {@link Split} defines them. */
    static ReroutePolicy standard() {
        return StandardPolicy.INSTANCE;
    }

    /** The policy of that name on the class path. */
    static ReroutePolicy named(String name) {
        return named(name, ReroutePolicy.class.getClassLoader());
    }

    /** The policy of that name that {@code loader} can see. */
    static ReroutePolicy named(String name, ClassLoader loader) {
        return Plugins.named(ReroutePolicy.class, ReroutePolicy::name, name, loader);
    }

    /** A policy at work for one group. */
    @FunctionalInterface
    interface Decider {
        /**
         * Called at installation, when a watched signal or a leg's liveness may have changed, and when a timer that it
         * asked for is due. Returns a preference made by the group's {@link Split}.
         */
        Preference decide(Situation situation);
    }

    /** What a policy may know. Valid only during the call that it is passed to. */
    interface Situation {
        /** The latest time that the router was told. */
        long nowNs();

        /** Whether a signal of the router is down. */
        boolean isDown(int signal);

        /** Whether a leg's own signals are up, and its next hop is up or has a live bypass for some class. */
        boolean isLive(int leg);

        /** Asks to be called again at a later time. Each call to the policy cancels the timer of the one before. */
        void wakeAt(long timeNs);
    }
}
