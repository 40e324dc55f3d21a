package dev.switchback.bench.peers;

/** A peer cannot run on this machine. */
final class MissingPeer extends RuntimeException {
    private static final long serialVersionUID = 1;

    MissingPeer(String reason) {
        super(reason);
    }
}
