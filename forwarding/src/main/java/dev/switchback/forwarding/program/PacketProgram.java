package dev.switchback.forwarding.program;

import dev.switchback.forwarding.internal.Plugins;
import java.util.List;
import java.util.Set;

/**
 * Code that takes part in forwarding each packet. Register an implementation with {@link java.util.ServiceLoader} to make
 * it known by name. A router that has one forwards every frame on its slower per-packet path; the ICMP errors that it
 * makes itself pass the program by.
 *
 * <p>The methods here are called while a router is being made, and what they throw leaves its constructor.
 */
public interface PacketProgram {
    /** The name by which users choose it. */
    String name();

    /** Makes the handler of one worker of one router. Only that worker's thread calls it, so it needs no lock. */
    Handler newHandler();

    /** The special-purpose labels, from 0 to 15, that go to {@link Handler#onLabel} when they come to the top. */
    default Set<Integer> claimedLabels() {
        return Set.of();
    }

    /** The names of its counters, which a handler knows by their positions here. No name may be given twice. */
    default List<String> counters() {
        return List.of();
    }

    /** The program of that name on the class path. */
    static PacketProgram named(String name) {
        return named(name, PacketProgram.class.getClassLoader());
    }

    /**
     * The program of that name that {@code loader} can see.
     *
     * @throws IllegalArgumentException if there is none, with the names that there are
     */
    static PacketProgram named(String name, ClassLoader loader) {
        return Plugins.named(PacketProgram.class, PacketProgram::name, name, loader);
    }

    /**
     * A program at work for one worker. It runs on the packet path, so it should not allocate or wait. If it throws
     * anything, that packet alone is dropped, as {@code program_failed}.
     *
     * <p>A lookup chooses again from the start if its bypass is forbidden, or if a signal changes under it. The handler is
     * then called again, and the pushes and pops that it had asked for in that lookup are forgotten.
     */
    interface Handler {
        /** A claimed label is on top. The router then pops it, and looks up whatever is on top afterwards. */
        default void onLabel(ProgramPacket packet) {}

        /** A group has chosen a live leg. This is called for each group that the packet passes, a bypass's included. */
        default void onChoice(ProgramPacket packet, LegChoice choice) {}

        /**
         * The packet's next hop is down, and it is about to take the bypass. Returns whether it may. If not, it takes
         * another leg that needs no bypass, or is dropped as {@code no_live_leg}.
         */
        default boolean onBypass(ProgramPacket packet) {
            return true;
        }
    }
}
