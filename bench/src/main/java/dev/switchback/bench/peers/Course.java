package dev.switchback.bench.peers;

import dev.switchback.bench.workload.Choices;
import dev.switchback.bench.workload.Flows;
import dev.switchback.bench.workload.Operation;
import dev.switchback.bench.workload.Rig;
import dev.switchback.control.internal.text.Spelling;
import dev.switchback.control.plan.InputException;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * One row of {@code bench peers}.
 *
 * @param target the most that our time may be, as a multiple of the peer's
 * @param targetMib the most memory that our tables may take, or 0 if the row does not compare memory
 * @param table which family of the full routing table the row reads
 */
public record Course(String workload, String peer, double target, int targetMib, FullTable table, Body body) {
    private static final List<Course> PEER_ROWS = List.of(
            row("mix", "c-floor", 2, MixFloorRace::run),
            row("mix-repaired", "mix", 1.2, t -> OperationRace.againstMix(t, Operation.MIX_REPAIRED, Flows.BURST)),
            row("mix-small-bursts", "mix", 1.5, t -> OperationRace.againstMix(t, Operation.MIX, 4)),
            row("swap-1k", "c-floor", 1.7, t -> FloorRace.swap(t, 1_000)),
            row("swap-1m", "c-floor", 1.7, t -> FloorRace.swap(t, Rig.MOST_LABELS)),
            new Course("push-full", "c-floor", 2.5, 0, FullTable.IPV4, FloorRace::push),
            row("swap-1k", "ovs-dpdk", 1.0 / 14, OvsRace::run),
            new Course("lookup4", "rte_fib", 1.4, 128, FullTable.IPV4, t -> LookupRace.run(t, false)),
            new Course("lookup6", "rte_fib6", 1, 64, FullTable.IPV6, t -> LookupRace.run(t, true)),
            new Course("failover-large", "failover-small", 1.5, 0, FullTable.IPV4, FailoverRace::run),
            row("emulate", "ns-3", 1.0 / 30, EmulatorRace::run));

    /** The part of the full routing table that a row needs. */
    public enum FullTable {
        NONE,
        IPV4,
        IPV6
    }

    /** Sets both sides up, times them and checks their work. */
    interface Body {
        Heat run(Track track) throws IOException;
    }

    private static Course row(String workload, String peer, double target, Body body) {
        return new Course(workload, peer, target, 0, FullTable.NONE, body);
    }

    /**
     * The rows that any of these names: a workload, a peer, or both as {@code swap-1k/c-floor}. No name means all.
     *
     * @param baseline the engine of another build, whose rows are the operations of {@code Throughput}; or null
     */
    public static List<Course> named(List<String> names, @Nullable String baseline) {
        List<Course> all = baseline == null ? PEER_ROWS : against(Path.of(baseline));
        for (String name : names) {
            if (all.stream().noneMatch(course -> course.answersTo(name, all))) {
                throw new InputException(
                        "there is no row " + Spelling.quote(name),
                        "Name a workload, a peer or both, from "
                                + all.stream().map(Course::title).collect(Collectors.joining(", ")));
            }
        }
        return all.stream()
                .filter(course -> names.isEmpty() || names.stream().anyMatch(name -> course.answersTo(name, all)))
                .toList();
    }

    private static List<Course> against(Path baseline) {
        return Arrays.stream(Operation.values())
                .map(operation -> row(
                        Choices.name(operation),
                        "baseline",
                        1,
                        track -> OperationRace.againstBaseline(track, operation, baseline)))
                .toList();
    }

    String title() {
        return workload + "/" + peer;
    }

    /** The Debian packages that the peer needs. */
    String packages() {
        return switch (peer) {
            case "c-floor" -> "gcc";
            case "ovs-dpdk" -> "openvswitch-switch-dpdk";
            case "rte_fib", "rte_fib6" -> "libdpdk-dev gcc pkgconf";
            case "ns-3" -> "libns3-dev libgsl-dev libsqlite3-dev g++";
            default -> "util-linux";
        };
    }

    /** A name that is both a workload and a peer, as {@code mix} is, means the workload. */
    private boolean answersTo(String name, List<Course> all) {
        return name.equals(workload)
                || name.equals(title())
                || (name.equals(peer) && all.stream().noneMatch(course -> course.workload.equals(name)));
    }
}
