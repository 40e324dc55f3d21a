package dev.switchback.bench.peers;

/** The time of an operation in a slice of ours, and in the peer's slice that followed it. */
record SlicePair(double oursNs, double peerNs) {
    double ratio() {
        return oursNs / peerNs;
    }
}
