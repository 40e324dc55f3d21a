package dev.switchback.control;

import static org.assertj.core.api.Assertions.assertThat;

import dev.switchback.control.bfd.BfdState;
import java.util.List;
import java.util.stream.IntStream;

/** One router with a session on port 1, and a peer that says only what a test tells it to. */
final class ScriptedPeer implements AutoCloseable {
    static final int DISCRIMINATOR = 77;

    final Lab lab = new Lab();
    final Lab.Box router;
    int multiplier = 3;
    int txUs = 10_000;
    int rxUs = 10_000;

    ScriptedPeer(ControlSettings.Builder settings) {
        this(Draft.parallel(0, 1), settings);
    }

    ScriptedPeer(Draft tables, ControlSettings.Builder settings) {
        router = lab.add(tables.build(), settings);
    }

    BfdStatus status() {
        return router.loop.sessions().get(0);
    }

    byte[] packet(int state, int flags) {
        return new PeerPacket(0, state, flags, multiplier, DISCRIMINATOR, (int) status().discriminator(), txUs, rxUs)
                .bytes();
    }

    void say(int state, int flags) {
        send(packet(state, flags));
    }

    void send(byte[] packet) {
        router.receive(1, Frames.udp("192.0.2.2", "192.0.2.1", 255, 50_000, 3784, packet));
    }

    /** Completes the handshake and the router's Poll Sequence, and forgets what was sent on the way. */
    ScriptedPeer bringUp() {
        lab.run(10);
        say(PeerPacket.DOWN, 0);
        say(PeerPacket.UP, 0);
        say(PeerPacket.UP, PeerPacket.FINAL);
        say(PeerPacket.UP, 0);
        assertThat(status().state()).isEqualTo(BfdState.UP);
        router.sent.clear();
        return this;
    }

    /** Says Up every 5 ms for so long. */
    void keepUp(int ms, int flags) {
        for (int elapsed = 0; elapsed < ms; elapsed += 5) {
            lab.run(5);
            say(PeerPacket.UP, flags);
        }
    }

    List<PeerPacket> heard() {
        return router.sent.stream().map(PeerPacket::in).toList();
    }

    PeerPacket last() {
        return heard().get(router.sent.size() - 1);
    }

    /** The gaps between the packets heard since the last call, in ms. */
    List<Double> takeGaps() {
        List<Double> gaps = IntStream.range(1, router.sent.size())
                .mapToObj(
                        i -> (router.sent.get(i).atNs() - router.sent.get(i - 1).atNs()) / 1e6)
                .toList();
        router.sent.clear();
        assertThat(gaps).isNotEmpty();
        return gaps;
    }

    /** Falls silent, and says in ms how long the router takes to notice. */
    double silenceUntilDetected() {
        long startNs = lab.nowNs;
        lab.run(20_000);
        return (router.events.get(router.events.size() - 1).atNs() - startNs) / 1e6;
    }

    @Override
    public void close() {
        lab.close();
    }
}
