package dev.switchback.control.plan;

import java.util.List;

/**
 * One bit of liveness in a router.
 *
 * @param name unique in the router
 * @param holdOffNs how long its source must stay down before the signal falls, in nanoseconds up to 24 hours
 * @param waitToRestoreNs how long its source must stay up before the signal is restored, in the same range
 */
public record Signal(String name, Source source, long holdOffNs, long waitToRestoreNs) {
    /** A signal that follows its source at once. */
    public Signal(String name, Source source) {
        this(name, source, 0, 0);
    }

    /** What drives a signal. */
    public sealed interface Source {}

    /** Down while the port has no light. */
    public record Carrier(int port) implements Source {}

    /** A single-hop BFD session with the peer at an IP address, reached by a next hop. Loss of light takes it down too. */
    public record LinkBfd(int nextHop, String peer) implements Source {}

    /**
     * One end of a BFD session over an LSP. The other end is a signal of the router at {@code peer}, with the two
     * discriminators exchanged, and it answers over the reverse path.
     *
     * @param labels what this end pushes, top first
     * @param discriminator from 1 to 2^30 - 1; routers choose those of link sessions above that
     */
    public record PathBfd(int nextHop, List<Integer> labels, String peer, int discriminator, int peerDiscriminator)
            implements Source {
        public PathBfd {
            labels = List.copyOf(labels);
        }
    }

    /** Down while a link of the network is known to be down, by a notice or because this router is one of its ends. */
    public record Notice(int link) implements Source {}
}
