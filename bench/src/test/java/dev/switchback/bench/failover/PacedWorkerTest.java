package dev.switchback.bench.failover;

import static dev.switchback.bench.failover.FailureSchedule.FAILED;
import static dev.switchback.bench.failover.FailureSchedule.FAILING;
import static dev.switchback.bench.failover.FailureSchedule.INTACT;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.switchback.bench.workload.CopyingFrameSource;
import dev.switchback.bench.workload.WorkNotDone;
import dev.switchback.control.ControlHost;
import dev.switchback.control.ControlLoop;
import dev.switchback.control.ControlSettings;
import dev.switchback.control.Start;
import dev.switchback.control.config.ConfigFile;
import dev.switchback.control.plan.IlmEntry;
import dev.switchback.control.plan.RouterTables;
import dev.switchback.control.plan.TableEdit;
import dev.switchback.forwarding.group.ReroutePolicy;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * A worker on a clock that the test moves. A frame is due every microsecond, those of the even microseconds depend on
 * eth1, and the failure is due at 100.5 µs.
 */
class PacedWorkerTest {
    private static final long US = 1000;

    private RouterTables tables;
    private ControlLoop loop;
    private FailureSchedule schedule;
    private PacedWorker worker;
    private long nowNs;

    private ControlLoop start(ReroutePolicy policy) {
        ControlSettings settings =
                ControlSettings.builder().policy(policy).start(Start.MANUAL).build();
        return new ControlLoop(tables, settings, ControlHost.NONE, 0);
    }

    @BeforeEach
    void runUntilJustBeforeTheFailure(@TempDir Path folder) throws IOException {
        tables = ConfigFile.read(Files.writeString(folder.resolve("router.conf"), LabelSwitch.CONFIG))
                .tables();
        loop = start(ReroutePolicy.standard());
        List<byte[]> frames =
                List.of(LabelSwitch.frame(LabelSwitch.PROTECTED), LabelSwitch.frame(LabelSwitch.ELSEWHERE));
        ExpectedFrames expected =
                new ExpectedFrames(this::start, ReroutePolicy.standard(), frames, 0, FailureTarget.parse("eth1", loop));
        schedule = new FailureSchedule(0, 0, 201 * US);
        OfferedLoad load = new OfferedLoad(1e6, 1, 4, 0, 0);
        worker = new PacedWorker(
                loop.engine().worker(0),
                0,
                new CopyingFrameSource(frames, 0, 4),
                expected,
                schedule,
                load,
                () -> nowNs);
        runUntil(100);
        assertThat(worker.seenStep).isEqualTo(INTACT);
    }

    @AfterEach
    void close() {
        loop.close();
    }

    /** Lets the worker take a burst at each microsecond. */
    private void runUntil(long lastUs) {
        for (; nowNs <= lastUs * US; nowNs += US) {
            worker.step();
        }
    }

    private void fail() {
        schedule.step = FAILING;
        loop.force("eth1", false, 0);
        schedule.step = FAILED;
    }

    @Test
    void aLateControlThreadCostsTheFramesThatLeftMeanwhile() {
        runUntil(110);
        fail();
        runUntil(120);

        assertThat(worker.deadFrames)
                .as("those of 102, 104, 106, 108 and 110 µs")
                .isEqualTo(5);
        assertThat(worker.firstRepairedNs).as("from 100.5 to 112 µs").isEqualTo(11_500);
        assertThat(worker.lastRepairedNs).isEqualTo(11_500);
        assertThat(worker.seenStep).isEqualTo(FAILED);
    }

    @Test
    void aStalledWorkerIsLateByItsStall() {
        fail();
        nowNs = 5100 * US;
        runUntil(5100);

        assertThat(worker.firstRepairedNs).isEqualTo(4_999_500);
        assertThat(worker.deadFrames).isZero();
        assertThat(worker.longestLagNs).as("the frame of 101 µs").isEqualTo(4999 * US);
    }

    @Test
    void aBacklogFromBeforeTheFailureIsNoRepair() {
        schedule.presentDueNs = 140_500;
        schedule.step = FailureSchedule.STAGES;
        nowNs = 141 * US;
        runUntil(141);
        loop.force("eth1", false, 0);
        schedule.step = FailureSchedule.STAGES + FAILED;
        runUntil(160);

        // Four frames a microsecond from that of 101 µs: the burst at 151 µs holds those of 141 to 144 µs.
        assertThat(worker.firstRepairedNs).isEqualTo(151 * US - 140_500);
    }

    @Test
    void aFrameThatStaysOnTheDeadPortIsMisrouted() {
        schedule.step = FAILED;
        assertThatThrownBy(() -> runUntil(110))
                .isInstanceOf(WorkNotDone.class)
                .hasMessageContaining("misrouted after a failover: it left on port 1, and not on port 2");
    }

    @Test
    void aFrameWithOtherLabelsIsMisroutedEvenInPassing() {
        schedule.step = FAILING;
        IlmEntry other = tables.ilm().stream()
                .filter(entry -> entry.label() == LabelSwitch.ELSEWHERE)
                .findFirst()
                .orElseThrow();
        loop.apply(
                TableEdit.builder()
                        .setLabel(new IlmEntry(LabelSwitch.PROTECTED, other.action()))
                        .build(),
                0);
        assertThatThrownBy(() -> runUntil(110)).hasMessageContaining("misrouted during a failover");
    }

    @Test
    void aLostFrameIsToldWithItsReason() {
        loop.apply(TableEdit.builder().removeLabel(LabelSwitch.ELSEWHERE).build(), 0);
        assertThatThrownBy(() -> runUntil(110)).hasMessageContaining("lost before a failover: unknown_label");
    }
}
