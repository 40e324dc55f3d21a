package dev.switchback.bench.peers;

import dev.switchback.bench.workload.BenchRouter;
import dev.switchback.bench.workload.FlowOrder;
import dev.switchback.bench.workload.Operation;
import dev.switchback.bench.workload.ParameterValues;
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
public record Race(String workload, String peer, double target, int targetMib, FullTable table, Body body) {
    private static final List<Race> PEER_ROWS = List.of(
            row("mix", "c-floor", 2, MixFloorRace::run),
            row("mix-repaired", "mix", 1.2, t -> OperationRace.againstMix(t, Operation.MIX_REPAIRED, FlowOrder.BURST)),
            row("mix-small-bursts", "mix", 1.5, t -> OperationRace.againstMix(t, Operation.MIX, 4)),
            row("swap-1k", "c-floor", 1.7, t -> FloorRace.swap(t, 1_000)),
            row("swap-1m", "c-floor", 1.7, t -> FloorRace.swap(t, BenchRouter.MAX_LABELS)),
            new Race("push-full", "c-floor", 2.5, 0, FullTable.IPV4, t -> FloorRace.push(t, false)),
            new Race("push-full-by-leg", "c-floor", 1.8, 0, FullTable.IPV4, t -> FloorRace.push(t, true)),
            row("swap-1k", "ovs-dpdk", 1.0 / 14, OvsRace::run),
            new Race("lookup4", "rte_fib", 1.4, 128, FullTable.IPV4, t -> LookupRace.run(t, false)),
            new Race("lookup6", "rte_fib6", 1, 64, FullTable.IPV6, t -> LookupRace.run(t, true)),
            new Race("failover-large", "failover-small", 1.5, 0, FullTable.IPV4, FailoverRace::run),
            new Race("edit-large", "edit-small", 3, 0, FullTable.IPV4, EditRace::run),
            row("emulate", "ns-3", 1.0 / 30, EmulatorRace::run));

    /** The part of the full routing table that a row needs. */
    public enum FullTable {
        NONE,
        IPV4,
        IPV6
    }

    /** Sets both sides up, times them and checks their work. */
    interface Body {
        ForkResult run(RaceContext context) throws IOException;
    }

    private static Race row(String workload, String peer, double target, Body body) {
        return new Race(workload, peer, target, 0, FullTable.NONE, body);
    }

    /**
     * The rows that any of these names: a workload, a peer, or both as {@code swap-1k/c-floor}. No name means all.
     *
     * @param baseline the engine of another build, whose rows are the operations of {@code Throughput}; or null
     */
    public static List<Race> named(List<String> names, @Nullable String baseline) {
        List<Race> all = baseline == null ? PEER_ROWS : against(Path.of(baseline));
        for (String name : names) {
            if (all.stream().noneMatch(race -> race.answersTo(name, all))) {
                throw new InputException(
                        "there is no row " + Spelling.quote(name),
                        "Name a workload, a peer or both, from "
                                + all.stream().map(Race::title).collect(Collectors.joining(", ")));
            }
        }
        return all.stream()
                .filter(race -> names.isEmpty() || names.stream().anyMatch(name -> race.answersTo(name, all)))
                .toList();
    }

    private static List<Race> against(Path baseline) {
        return Arrays.stream(Operation.values())
                .map(operation -> row(
                        ParameterValues.name(operation),
                        "baseline",
                        1,
                        context -> OperationRace.againstBaseline(context, operation, baseline)))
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
    private boolean answersTo(String name, List<Race> all) {
        return name.equals(workload)
                || name.equals(title())
                || (name.equals(peer) && all.stream().noneMatch(race -> race.workload.equals(name)));
    }
}
