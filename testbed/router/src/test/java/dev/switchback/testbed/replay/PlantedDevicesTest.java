package dev.switchback.testbed.replay;

import static dev.switchback.testbed.replay.PlantedDevice.FLOWS;
import static dev.switchback.testbed.replay.PlantedDevice.INPUTS;
import static dev.switchback.testbed.replay.PlantedDevice.IP;
import static dev.switchback.testbed.replay.PlantedDevice.LABEL_TTL;
import static dev.switchback.testbed.replay.PlantedDevice.MS;
import static dev.switchback.testbed.replay.PlantedDevice.failingOver;
import static dev.switchback.testbed.replay.PlantedDevice.fair;
import static dev.switchback.testbed.replay.PlantedDevice.usualPort;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.switchback.control.ControlSettings;
import dev.switchback.control.config.ConfigFile;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Each planted fault is caught with its port, its cause and its number of frames, and nothing else is blamed. */
class PlantedDevicesTest {
    private static final String CUT = "time,action,target\n150ms,fail,eth1\n420ms,repair,eth1\n";
    private static final FlowRules TEN_MS = FlowRules.DEFAULT.maxOutageNs(10 * MS);

    @TempDir
    Path folder;

    private Replay replay(PlantedDevice device) throws IOException {
        Path config = Files.writeString(folder.resolve("r.conf"), PlantedDevice.configuration());
        return new Replay(ConfigFile.read(config), ControlSettings.builder().build())
                .input("eth0", device.writeInput(folder.resolve("in.pcap")))
                .expectAll(device.writeOutputs(folder.resolve("device")));
    }

    private FlowComparison flows(PlantedDevice device) throws IOException {
        return flows(replay(device).matchFlows(FlowRules.DEFAULT));
    }

    private FlowComparison flows(PlantedDevice device, String events, FlowRules rules) throws IOException {
        return flows(replay(device)
                .events(Files.writeString(folder.resolve("events.csv"), events))
                .matchFlows(rules));
    }

    private FlowComparison flows(Replay replay) {
        ReplayResult result = replay.run(folder.resolve("out"));
        FlowComparison flows = Objects.requireNonNull(result.flows());
        assertThat(result.reasons()).hasSameSizeAs(flows.differences());
        assertThat(result.difference() == null).isEqualTo(flows.differences().isEmpty());
        return flows;
    }

    private static List<String> faults(FlowComparison flows) {
        return flows.differences().stream()
                .map(found -> found.port() + " " + found.field() + " " + found.frames())
                .toList();
    }

    private String firstDifference(PlantedDevice device) throws IOException {
        return String.valueOf(
                replay(device).anyLeg(true).run(folder.resolve("out")).difference());
    }

    @Test
    void aFairDeviceWithItsOwnHashPassesUnlessOurLegsAreDemanded() throws IOException {
        FlowComparison flows = flows(fair());
        assertThat(faults(flows)).isEmpty();
        assertThat(flows.flows()).isEqualTo(FLOWS);
        assertThat(flows.worstDelayMs()).isEqualTo(0.02);
        FlowComparison exact = flows(replay(fair()).matchFlows(FlowRules.DEFAULT.sameLegs()));
        assertThat(exact.differences())
                .isNotEmpty()
                .allMatch(found -> found.field().equals("leg"));
        assertThat(exact.differences().stream()
                        .mapToLong(FlowDifference::frames)
                        .sum())
                .isEqualTo(flows.flowsOnOtherLegs() * INPUTS / FLOWS);
    }

    @Test
    void priorityQueueingPasses() throws IOException {
        FlowComparison flows = flows(fair().delaying(i -> !PlantedDevice.isUrgent(i), 8 * MS));
        assertThat(faults(flows)).isEmpty();
        assertThat(flows.reordered()).isZero();
    }

    @Test
    void spraying() throws IOException {
        // Each flow sends 20 frames, of which 7 fall on its first leg.
        FlowComparison flows = flows(new PlantedDevice(true, i -> (i + i / FLOWS) % 3 + 1));
        assertThat(faults(flows))
                .containsExactlyInAnyOrder("eth1 spraying 130", "eth2 spraying 130", "eth3 spraying 130");
    }

    @Test
    void allFlowsOnOneLegOrNoneOnOne() throws IOException {
        assertThat(faults(flows(new PlantedDevice(true, i -> 2)))).containsExactly("eth2 balance 600");
        assertThat(faults(flows(new PlantedDevice(true, i -> i % 2 + 1)))).containsExactly("eth3 balance 0");
    }

    @Test
    void aLongDelayOfAllFramesOrOfOneFlow() throws IOException {
        assertThat(faults(flows(fair().delaying(i -> true, 900 * MS))))
                .containsExactly("eth1 delay 200", "eth2 delay 200", "eth3 delay 200");
        assertThat(faults(flows(fair().delaying(i -> i % FLOWS == 4, 900 * MS))))
                .containsExactly("eth2 delay 20");
        assertThat(faults(flows(fair().delaying(i -> true, 3_600_000 * MS)))).isEmpty();
    }

    @Test
    void aStrayALossADuplicateAndAnOvertakenFrame() throws IOException {
        PlantedDevice device = fair().withLldp(14, 2).without(15).delaying(i -> i == 50, 35 * MS);
        device.add(100, 2, device.outputs.get(99).bytes);
        FlowComparison flows = flows(device);
        assertThat(faults(flows))
                .containsExactly("eth1 lost 1", "eth3 reordered 1", "eth2 duplicated 1", "eth2 extra 1");
        assertThat(List.of(flows.lost(), flows.duplicated(), flows.reordered())).containsOnly(1L);
        assertThat(flows.differences().get(3).toString()).contains("frame 6", "LLDP");
    }

    @Test
    void twoFaultsAtOnceEvenInOneFrame() throws IOException {
        PlantedDevice device = fair().flipping(i -> usualPort(i) == 1, LABEL_TTL, 0x7f)
                .flipping(i -> usualPort(i) == 3 || i == 30, 16, 0x02)
                .flipping(i -> i == 100, IP + 40, 1)
                .flipping(i -> i == 103, IP + 4, 0x40);
        assertThat(faults(flows(device)))
                .containsExactly(
                        "eth1 mpls.ttl 200", "eth3 mpls.tc 200", "eth1 mpls.tc 1", "eth2 payload 1", "eth2 ip.id 1");
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void aLateSwitchPassesWithinItsLimit(boolean numbered) throws IOException {
        // Inputs 150, 153, 156 and 159 are eth1's.
        FlowComparison inTime = flows(failingOver(numbered, 150, 160, 428), CUT, TEN_MS);
        assertThat(faults(inTime)).isEmpty();
        assertThat(inTime.lost()).isEqualTo(4);
        assertThat(inTime.worstOutageMs()).isEqualTo(10);
        FlowComparison late = flows(failingOver(numbered, 150, 220, 420), CUT, TEN_MS);
        assertThat(faults(late)).containsExactly("eth1 late_switch 20");
        assertThat(late.lost()).isEqualTo(24);
        assertThat(late.worstOutageMs()).isEqualTo(70);
        assertThat(faults(flows(failingOver(numbered, 150, 154, 420), CUT, FlowRules.DEFAULT)))
                .containsExactly("eth1 late_switch 2");
    }

    @Test
    void framesThatAreSentIntoTheDarkPortAreAnOutage() throws IOException {
        FlowComparison inTime = flows(failingOver(true, INPUTS, 157, 420), CUT, TEN_MS);
        assertThat(faults(inTime)).isEmpty();
        assertThat(inTime.worstOutageMs()).isEqualTo(7);
        assertThat(faults(flows(failingOver(true, INPUTS, 166, 420), CUT, TEN_MS)))
                .containsExactly("eth1 late_switch 2");
    }

    @Test
    void aFlowThatNeverLeavesTheDarkPortHasNotRevertedEarly() throws IOException {
        String shortCut = "time,action,target\n150ms,fail,eth1\n240ms,repair,eth1\n";
        FlowComparison flows = flows(fair(), shortCut, FlowRules.DEFAULT.maxOutageNs(60 * MS));
        assertThat(faults(flows)).containsExactly("eth1 late_switch 10");
        assertThat(flows.worstOutageMs()).isEqualTo(88);
    }

    @Test
    void aDeviceThatRefillsLateIsLateAndNothingElse() throws IOException {
        PlantedDevice device = new PlantedDevice(true, i -> i >= 175 && i < 445 ? 2 + i % 2 : usualPort(i));
        assertThat(flows(device, CUT, TEN_MS).differences())
                .extracting(FlowDifference::field)
                .containsOnly("late_switch");
    }

    @Test
    void framesThatAreHeldThroughASwitchAddToItsOutage() throws IOException {
        PlantedDevice device = failingOver(true, 150, 154, 420).delaying(i -> i >= 154, 20 * MS);
        assertThat(flows(device, CUT, TEN_MS).differences())
                .isNotEmpty()
                .allMatch(found -> found.field().equals("late_switch"));
    }

    @Test
    void aDeviceThatNeverSwitchesOrRevertsLate() throws IOException {
        assertThat(faults(flows(failingOver(true, 150, 420, 420), CUT, TEN_MS))).containsExactly("eth1 late_switch 86");
        // Inputs 432 to 477 of eth1's flows leave by the other two.
        assertThat(faults(flows(failingOver(true, 150, 150, 480), CUT, TEN_MS)))
                .containsExactlyInAnyOrder("eth2 late_switch 8", "eth3 late_switch 8");
        assertThat(faults(flows(failingOver(true, 150, 150, INPUTS), CUT, TEN_MS)))
                .contains("eth1 balance 0");
    }

    @Test
    void anEarlySwitchPassesUnlessItIsFarTooEarly() throws IOException {
        assertThat(faults(flows(failingOver(true, 150, 147, 417), CUT, FlowRules.DEFAULT)))
                .isEmpty();
        // Inputs 60 to 99 come more than 50 ms before the cut.
        assertThat(faults(flows(failingOver(true, 150, 60, 420), CUT, TEN_MS)))
                .containsExactlyInAnyOrder("eth2 early_switch 7", "eth3 early_switch 7");
    }

    @Test
    void aSwitchExcusesNoLossOnAHealthyLeg() throws IOException {
        assertThat(faults(flows(failingOver(true, 150, 155, 420).without(151), CUT, TEN_MS)))
                .containsExactly("eth2 lost 1");
    }

    @Test
    void aDeviceThatRefillsItsBucketsMayMoveEveryFlow() throws IOException {
        PlantedDevice device = new PlantedDevice(true, i -> i >= 152 && i < 423 ? 2 + i % 2 : usualPort(i));
        assertThat(faults(flows(device.without(150), CUT, TEN_MS))).isEmpty();
    }

    @Test
    void aPortWithoutACaptureIsNoPass() throws IOException {
        replay(fair());
        Path device = folder.resolve("device");
        Files.delete(device.resolve("eth3.pcap"));
        ReplayResult result = new Replay(
                        ConfigFile.read(folder.resolve("r.conf")),
                        ControlSettings.builder().build())
                .input("eth0", folder.resolve("in.pcap"))
                .expectAll(device)
                .matchFlows(FlowRules.DEFAULT)
                .run(folder.resolve("out"));
        assertThat(result.reasons()).singleElement().asString().startsWith("200 input frames could not be checked");
        assertThat(result.difference()).isNotNull();
    }

    @Test
    void aComparisonOfFramesNamesTheTruePortAndCause() throws IOException {
        assertThat(firstDifference(fair())).isEqualTo("null");
        assertThat(firstDifference(fair().withLldp(14, 2)))
                .isEqualTo("eth2, frame 6: ours is missing, the device's is a frame of 60 bytes (LLDP)");
        for (int input : List.of(15, 16, 17, 300)) {
            assertThat(firstDifference(fair().without(input)))
                    .isEqualTo("eth%d, frame %d (input index %d): ours is a frame of 66 bytes, the device's is missing"
                            .formatted(usualPort(input), input / 3 + 1, input));
        }
        assertThat(firstDifference(fair().flipping(i -> i == 17, LABEL_TTL, 1)))
                .startsWith("eth3, frame 6 (input index 17): mpls.ttl");
        assertThat(firstDifference(fair().flipping(i -> i == 16, IP + 40, 1)))
                .startsWith("eth2, frame 6 (input index 16): payload");
        assertThat(firstDifference(fair().delaying(i -> i == 15, 4 * MS)))
                .startsWith("eth1, frame 6")
                .endsWith("input index 18, out of order");
    }

    @Test
    void theBinomialTailIsThatOfTheTables() {
        assertThat(FlowBalance.atLeast(8, 10, 0.5)).isCloseTo(56 / 1024.0, within(1e-12));
        assertThat(FlowBalance.atLeast(5, 5, 0.1)).isCloseTo(1e-5, within(1e-15));
    }
}
