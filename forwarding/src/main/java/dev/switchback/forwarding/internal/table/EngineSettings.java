package dev.switchback.forwarding.internal.table;

import dev.switchback.forwarding.hash.FlowHash;
import dev.switchback.forwarding.hash.FrameHash;
import org.jspecify.annotations.Nullable;

/** What the tables and the packet path need of a router's configuration. Each is described at its public setting. */
public record EngineSettings(
        int labels,
        int prefixes,
        int signals,
        int workers,
        int maxLegs,
        int maxStackDepth,
        boolean uniform,
        boolean pipe,
        int pipeTtl,
        int seed,
        FlowHash hash,
        int hashDepth,
        boolean hashPayload,
        boolean hashPorts,
        boolean entropyEgress,
        int icmpPerSecond,
        int icmpBurst,
        boolean countByLeg,
        @Nullable FrameHash frameHash) {}
