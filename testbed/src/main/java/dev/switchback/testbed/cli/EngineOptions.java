package dev.switchback.testbed.cli;

import dev.switchback.control.ControlSettings;
import dev.switchback.control.config.ConfigFile;
import dev.switchback.control.internal.text.Spelling;
import dev.switchback.control.plan.DeviceFile;
import dev.switchback.control.plan.InputException;
import dev.switchback.control.plan.Network;
import dev.switchback.control.plan.Node;
import dev.switchback.forwarding.RouterConfig;
import dev.switchback.forwarding.TtlModel;
import dev.switchback.forwarding.group.ReroutePolicy;
import dev.switchback.forwarding.hash.FlowHash;
import dev.switchback.forwarding.program.PacketProgram;
import dev.switchback.router.internal.live.RouterFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collection;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The options that say how one router treats packets. */
final class EngineOptions {
    static final String CONFIG = "iproute2 commands or listings, or a plan with --node.";

    @Option(names = "--node", paramLabel = "NAME", description = "Which of a plan's routers.")
    @Nullable
    String node;

    @Option(names = "--ttl-model", paramLabel = "MODEL", description = "uniform (the default), pipe or short-pipe.")
    String ttlModel = "uniform";

    @Option(names = "--pipe-ttl", paramLabel = "N", description = "The TTL that the pipe models push (255).")
    int pipeTtl = 255;

    @Option(names = "--hash", paramLabel = "NAME", description = "fast (the default), crc16, crc32 or a plugin's.")
    String hash = "fast";

    @Option(
            names = "--seed",
            paramLabel = "N",
            description = "The hash's seed: 1, or in a plan the router's place from 1.")
    @Nullable
    Integer seed;

    @Option(names = "--no-hash-payload", description = "Hash the labels alone, as for pseudowires.")
    boolean noHashPayload;

    @Option(names = "--no-hash-ports", description = "Leave TCP and UDP ports out of the hash.")
    boolean noHashPorts;

    @Option(names = "--entropy-egress", description = "Pop an entropy label that arrives on top.")
    boolean entropyEgress;

    @Option(names = "--max-stack-depth", paramLabel = "N", description = "The most labels on a packet (16).")
    int maxStackDepth = ConfigFile.DEFAULT_MAX_PUSH;

    @Option(
            names = "--icmp-rate",
            paramLabel = "N",
            description = "The most ICMP errors per second (1000); 0 for none.")
    int icmpPerSecond = 1000;

    @Mixin
    RerouteOptions reroutes;

    @Mixin
    DeviceOptions devices;

    @Mixin
    PluginOptions plugins;

    RouterFile read(Path config, Collection<String> otherPorts) {
        return RouterFile.read(config, node, maxPush(), otherPorts);
    }

    /** The most labels that a route may push. A device that comes through a pipe is read later, and only then. */
    int maxPush() {
        List<String> forAll = devices.values.stream()
                .filter(value -> Files.isRegularFile(Path.of(value)))
                .toList();
        int devicePush = forAll.isEmpty()
                ? 0
                : DeviceFile.read(Path.of(forAll.get(forAll.size() - 1)))
                        .limits()
                        .maxPush();
        return devicePush == 0 ? maxStackDepth : Math.min(devicePush, maxStackDepth);
    }

    /** {@code network} is the plan's, if the router comes from one, and {@code place} is then its node. */
    ControlSettings settings(@Nullable Network network, int place) {
        ClassLoader loader = Thread.currentThread().getContextClassLoader();
        Network named = network != null ? network : new Network(List.of(new Node("router")), List.of(), List.of());
        try {
            RouterConfig engine = RouterConfig.builder()
                    .ttlModel(ttlModel())
                    .pipeTtl(pipeTtl)
                    .hash(FlowHash.named(hash, loader))
                    .seed(seed == null ? place + 1 : seed)
                    .hashPayload(!noHashPayload)
                    .hashPorts(!noHashPorts)
                    .entropyEgress(entropyEgress)
                    .maxStackDepth(maxStackDepth)
                    .icmpPerSecond(icmpPerSecond)
                    .program(reroutes.programs(named)
                            .of(place)
                            .map(name -> PacketProgram.named(name, loader))
                            .orElse(null))
                    .build();
            return ControlSettings.builder()
                    .engine(engine)
                    .policy(ReroutePolicy.named(
                            reroutes.policies(named).of(place).orElse(RerouteOptions.STANDARD), loader))
                    .plugins(loader)
                    .device(devices.devices(named).of(place))
                    .build();
        } catch (IllegalArgumentException e) {
            throw new InputException(
                    String.valueOf(e.getMessage()), "Check that option, and any --plugin that it needs");
        }
    }

    private TtlModel ttlModel() {
        return switch (Spelling.fold(ttlModel).replace('_', '-')) {
            case "uniform" -> TtlModel.UNIFORM;
            case "pipe" -> TtlModel.PIPE;
            case "short-pipe" -> TtlModel.SHORT_PIPE;
            default ->
                throw new InputException(
                        Spelling.quote(ttlModel) + " is not a TTL model", "Use uniform, pipe or short-pipe");
        };
    }
}
