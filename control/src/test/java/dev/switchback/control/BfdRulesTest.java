package dev.switchback.control;

import static dev.switchback.control.Lab.MS;
import static dev.switchback.control.PeerPacket.ADMIN_DOWN;
import static dev.switchback.control.PeerPacket.DEMAND;
import static dev.switchback.control.PeerPacket.DOWN;
import static dev.switchback.control.PeerPacket.FINAL;
import static dev.switchback.control.PeerPacket.INIT;
import static dev.switchback.control.PeerPacket.POLL;
import static dev.switchback.control.PeerPacket.UP;
import static org.assertj.core.api.Assertions.assertThat;

import dev.switchback.control.bfd.BfdKey;
import dev.switchback.control.bfd.BfdState;
import dev.switchback.control.bfd.BfdTimers;
import java.util.Collections;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The states and timers of RFC 5880, section 6.8. */
class BfdRulesTest {
    private ScriptedPeer peer = new ScriptedPeer(ControlSettings.builder());

    @AfterEach
    void close() {
        peer.close();
    }

    @ParameterizedTest
    @CsvSource({
        "DOWN, 0, DOWN", "DOWN, 1, INIT", "DOWN, 2, UP", "DOWN, 3, DOWN",
        "INIT, 0, DOWN", "INIT, 1, INIT", "INIT, 2, UP", "INIT, 3, UP",
        "UP, 0, DOWN", "UP, 1, DOWN", "UP, 2, UP", "UP, 3, UP"
    })
    void followsTheStateDiagramAndTellsOfAChangeAtOnce(BfdState from, int heard, BfdState to) {
        peer.lab.run(10);
        if (from != BfdState.DOWN) {
            peer.say(from == BfdState.INIT ? DOWN : INIT, 0);
        }
        peer.router.sent.clear();

        peer.say(heard, 0);

        assertThat(peer.status().state()).isEqualTo(to);
        assertThat(peer.heard())
                .extracting(PeerPacket::state)
                .isEqualTo(from == to ? List.of() : List.of(to.ordinal()));
    }

    @Test
    void detectionFollowsThePeersMultiplierFromThePacketThatChangesIt() {
        peer.bringUp().multiplier = 5;
        peer.keepUp(5, 0);

        assertThat(peer.silenceUntilDetected()).isEqualTo(50);
        assertThat(peer.last().state()).isEqualTo(DOWN);
        assertThat(peer.last().diagnostic()).isEqualTo(1);
    }

    @Test
    void eachDirectionTakesTheSlowerOfTheTwoRates() {
        use(new BfdTimers(10 * MS, 50 * MS, 3));
        peer.txUs = 20_000;
        peer.rxUs = 30_000;
        peer.multiplier = 4;
        peer.bringUp().keepUp(1000, 0);

        assertThat(peer.takeGaps()).allMatch(gap -> gap >= 22.5 && gap <= 30);
        assertThat(peer.silenceUntilDetected()).isEqualTo(200);
    }

    @Test
    void silenceInInitGivesDownWithDiagnosticOne() {
        peer.txUs = 1_000_000;
        peer.say(DOWN, 0);
        peer.lab.run(2999);
        assertThat(peer.status().state()).isEqualTo(BfdState.INIT);

        peer.lab.run(1);

        assertThat(peer.last().state()).isEqualTo(DOWN);
        assertThat(peer.last().diagnostic()).isEqualTo(1);
    }

    @ParameterizedTest
    @CsvSource({"3, 10", "1, 9"})
    void jitterSpansItsRangeHoweverOftenPacketsArrive(int multiplier, double longestMs) {
        use(BfdTimers.of(10 * MS, multiplier));
        peer.bringUp().keepUp(3000, 0);

        List<Double> gaps = peer.takeGaps();
        assertThat(Collections.min(gaps)).isBetween(7.5, 7.6);
        assertThat(Collections.max(gaps)).isBetween(longestMs - 0.1, longestMs);
    }

    @Test
    void whenNotUpItAdvertisesAndKeepsToOneSecond() {
        peer.bringUp().lab.run(30);
        peer.router.sent.clear();
        peer.lab.run(10_000);

        assertThat(peer.heard()).allMatch(packet -> packet.txUs() == 1_000_000);
        assertThat(peer.takeGaps()).allMatch(gap -> gap >= 750 && gap <= 1000);
    }

    @Test
    void nothingPeriodicIsSentWhileThePeersReceiveIntervalIsZero() {
        peer.bringUp().rxUs = 0;
        peer.say(UP, 0);
        peer.keepUp(2000, 0);
        assertThat(peer.heard()).isEmpty();

        peer.say(UP, POLL);
        assertThat(peer.heard()).extracting(PeerPacket::flags).containsExactly(FINAL);
        peer.lab.run(3000);
        assertThat(peer.heard().size()).as("after the peer falls silent").isGreaterThan(3);
    }

    @Test
    void nothingPeriodicIsSentInThePeersDemandModeExceptAPoll() {
        peer.bringUp().say(UP, DEMAND);
        peer.keepUp(2000, DEMAND);
        assertThat(peer.heard()).isEmpty();

        change(BfdTimers.of(20 * MS, 3));
        peer.keepUp(30, DEMAND);

        assertThat(peer.heard()).hasSizeGreaterThan(2).allMatch(packet -> packet.flags() == POLL);
    }

    @Test
    void aPeerInDemandModeIsPolledForANewMultiplier() {
        peer.bringUp().say(UP, DEMAND);
        peer.keepUp(100, DEMAND);
        peer.router.sent.clear();

        change(BfdTimers.of(10 * MS, 5));
        peer.keepUp(30, DEMAND);

        assertThat(peer.heard()).isNotEmpty().allMatch(packet -> packet.flags() == POLL && packet.multiplier() == 5);
    }

    @Test
    void aRemovedSessionSaysAdminDownUntilADetectionTimeHasPassed() {
        use(BfdTimers.of(1000 * MS, 3));
        peer.bringUp().router.sent.clear();

        peer.router.loop.install(new Draft(0).build(), peer.lab.nowNs);
        peer.lab.run(20_000);

        assertThat(peer.heard())
                .hasSizeBetween(4, 6)
                .allMatch(packet -> packet.state() == BfdState.ADMIN_DOWN.ordinal());
    }

    @Test
    void theSameSeedRepeatsNoSequenceNumber() {
        assertThat(firstKeyedPacket()).isNotEqualTo(firstKeyedPacket());
    }

    private static byte[] firstKeyedPacket() {
        try (ScriptedPeer keyed = new ScriptedPeer(ControlSettings.builder())) {
            keyed.router.loop.setBfdKey(keyed.status().signal(), new BfdKey(1, new byte[] {1}, true));
            keyed.lab.run(10);
            return keyed.router.sent.get(0).frame();
        }
    }

    @Test
    void aFinalGoesOutAtOnceBetweenPeriodicPacketsThatCarryOurOwnPoll() {
        peer.bringUp();
        change(BfdTimers.of(100 * MS, 3));
        assertThat(peer.heard()).isEmpty();
        peer.keepUp(200, POLL);

        assertThat(peer.router.sent.stream().filter(sent -> PeerPacket.in(sent).flags() == FINAL))
                .hasSize(40)
                .allMatch(sent -> sent.atNs() % (5 * MS) == 0);
        peer.router.sent.removeIf(sent -> PeerPacket.in(sent).flags() == FINAL);
        assertThat(peer.heard()).allMatch(packet -> packet.flags() == POLL);
        assertThat(peer.takeGaps()).allMatch(gap -> gap >= 7.5 && gap <= 10);
    }

    @Test
    void aRaisedTransmitIntervalWaitsForFinal() {
        peer.bringUp();
        change(new BfdTimers(100 * MS, 10 * MS, 3));
        peer.keepUp(200, 0);
        assertThat(peer.heard()).allMatch(packet -> packet.txUs() == 100_000 && packet.flags() == POLL);
        assertThat(peer.takeGaps()).allMatch(gap -> gap <= 10);

        peer.say(UP, FINAL);
        peer.keepUp(1000, 0);

        assertThat(peer.heard()).allMatch(packet -> packet.flags() == 0);
        assertThat(peer.takeGaps()).allMatch(gap -> gap >= 75 && gap <= 100);
    }

    @Test
    void aLoweredReceiveIntervalWaitsForFinal() {
        use(BfdTimers.of(100 * MS, 3));
        peer.bringUp();
        change(new BfdTimers(100 * MS, 10 * MS, 3));
        peer.keepUp(200, 0);
        assertThat(peer.status().detectionTimeNs()).isEqualTo(300 * MS);

        peer.say(UP, FINAL);

        assertThat(peer.silenceUntilDetected()).isEqualTo(30);
    }

    @Test
    void theOtherTwoChangesApplyAtOnce() {
        use(new BfdTimers(100 * MS, 10 * MS, 3));
        peer.bringUp();

        change(new BfdTimers(10 * MS, 100 * MS, 3));

        assertThat(peer.status().transmitIntervalNs()).isEqualTo(10 * MS);
        assertThat(peer.silenceUntilDetected()).isEqualTo(300);
    }

    @Test
    void aLateFinalOfOnePollDoesNotAnswerTheNext() {
        peer.bringUp();
        change(BfdTimers.of(20 * MS, 3));
        peer.keepUp(20, 0);
        change(BfdTimers.of(500 * MS, 3));

        peer.keepUp(50, FINAL);
        assertThat(peer.status().transmitIntervalNs()).isEqualTo(20 * MS);
        peer.keepUp(50, 0);
        peer.say(UP, FINAL);
        assertThat(peer.status().transmitIntervalNs()).isEqualTo(500 * MS);
    }

    @Test
    void whenThePeerLowersItsReceiveIntervalAnOverduePacketGoesNow() {
        peer.rxUs = 1_000_000;
        peer.bringUp();
        while (peer.router.sent.isEmpty()) {
            peer.keepUp(5, 0);
        }
        peer.keepUp(50, 0);
        peer.router.sent.clear();

        peer.rxUs = 10_000;
        peer.say(UP, 0);

        assertThat(peer.heard()).hasSize(1);
        peer.keepUp(200, 0);
        assertThat(peer.takeGaps()).allMatch(gap -> gap >= 7.5 && gap <= 10);
    }

    @ParameterizedTest
    @ValueSource(ints = {DOWN, ADMIN_DOWN})
    void aPeerThatRestartsOrShutsDownTakesUsDownAtOnceWithDiagnosticThree(int state) {
        peer.bringUp().send(new PeerPacket(0, state, 0, 3, 78, 0, 1_000_000, 10_000).bytes());

        assertThat(peer.last().state()).isEqualTo(DOWN);
        assertThat(peer.last().diagnostic()).isEqualTo(3);
        assertThat(peer.router.loop.isUp("bfd1")).isFalse();
    }

    @Test
    void aPeersDiscriminatorIsKeptForOneDetectionTimeAndThenZeroed() {
        peer.bringUp().txUs = 1_000_000;
        peer.say(DOWN, 0);

        peer.lab.run(2999);
        assertThat(peer.heard()).allMatch(packet -> packet.your() == ScriptedPeer.DISCRIMINATOR);
        peer.lab.run(1001);
        assertThat(peer.last().your()).isZero();
    }

    private void use(BfdTimers timers) {
        peer.close();
        peer = new ScriptedPeer(ControlSettings.builder().bfd(timers));
    }

    private void change(BfdTimers timers) {
        peer.router.loop.setBfdTimers("bfd1", timers, peer.lab.nowNs);
    }
}
