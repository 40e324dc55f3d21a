package dev.switchback.bench.peers;

import dev.switchback.bench.workload.Rig;
import dev.switchback.control.internal.text.Spelling;
import dev.switchback.control.plan.InputException;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;

/** The rows of the race, each with the most that our time may be of the peer's. */
public enum Course {
    SWAP_1K("swap-1k", "c-floor", "gcc", 2, 0),
    SWAP_1M("swap-1m", "c-floor", "gcc", 2, 0),
    PUSH_FULL("push-full", "c-floor", "gcc", 2, 0),
    SWAP_OVS("swap-1k", "ovs-dpdk", "openvswitch-switch-dpdk", 1.0 / 15, 0),
    LOOKUP4("lookup4", "rte_fib", "libdpdk-dev gcc pkgconf", 1.5, 128),
    LOOKUP6("lookup6", "rte_fib6", "libdpdk-dev gcc pkgconf", 1.5, 64),
    FAILOVER("failover-large", "failover-small", "util-linux", 1.5, 0),
    EMULATE("emulate", "ns-3", "libns3-dev libgsl-dev libsqlite3-dev g++", 1.0 / 30, 0);

    final String workload;
    final String peer;
    final String packages;
    final double target;
    final int targetMib;

    Course(String workload, String peer, String packages, double target, int targetMib) {
        this.workload = workload;
        this.peer = peer;
        this.packages = packages;
        this.target = target;
        this.targetMib = targetMib;
    }

    /** The rows that any of these names: a workload, a peer, or both as {@code swap-1k/c-floor}. No name means all. */
    public static List<Course> named(List<String> names) {
        for (String name : names) {
            if (Arrays.stream(values()).noneMatch(course -> course.answersTo(name))) {
                throw new InputException(
                        "there is no row " + Spelling.quote(name),
                        "Name a workload, a peer or both, from "
                                + Arrays.stream(values()).map(Course::title).collect(Collectors.joining(", ")));
            }
        }
        return Arrays.stream(values())
                .filter(course -> names.isEmpty() || names.stream().anyMatch(course::answersTo))
                .toList();
    }

    /** Whether it needs the full table of either family. */
    public boolean routes() {
        return this == PUSH_FULL || this == LOOKUP4 || this == LOOKUP6 || this == FAILOVER;
    }

    String title() {
        return workload + "/" + peer;
    }

    private boolean answersTo(String name) {
        return List.of(workload, peer, title()).contains(name);
    }

    Heat run(Track track) throws IOException {
        return switch (this) {
            case SWAP_1K -> FloorRace.swap(track, 1_000);
            case SWAP_1M -> FloorRace.swap(track, Rig.MOST_LABELS);
            case PUSH_FULL -> FloorRace.push(track);
            case SWAP_OVS -> OvsRace.run(track);
            case LOOKUP4 -> LookupRace.run(track, false);
            case LOOKUP6 -> LookupRace.run(track, true);
            case FAILOVER -> FailoverRace.run(track);
            case EMULATE -> EmulatorRace.run(track);
        };
    }
}
