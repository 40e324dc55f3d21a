package dev.switchback.testbed.cli;

import dev.switchback.control.bfd.BfdTimers;
import dev.switchback.control.plan.Network;
import dev.switchback.testbed.emulation.Settings;
import dev.switchback.testbed.internal.PerRouterName;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The options that every emulated router gets: its timers, its device, its hash, its policy and its program. */
final class RouterOptions {
    @Option(
            names = "--bfd",
            paramLabel = "T:M",
            defaultValue = "10ms:3",
            converter = BfdConverter.class,
            description = "BFD's interval and multiplier. Default: 10ms:3.")
    BfdTimers bfd;

    @Option(
            names = "--hold-off",
            paramLabel = "T",
            converter = Quantities.TimeNs.class,
            description = "How long a session or a port stays down before the router reacts. Default: the plan's.")
    @Nullable
    Long holdOffNs;

    @Option(
            names = "--wait-to-restore",
            paramLabel = "T",
            converter = Quantities.TimeNs.class,
            description = "How long it stays up again before traffic returns to it. Default: the plan's.")
    @Nullable
    Long waitToRestoreNs;

    @Option(names = "--non-revertive", description = "Leave the traffic on its backup after a repair.")
    boolean nonRevertive;

    @Mixin
    DeviceOptions devices;

    @Option(
            names = "--hash",
            paramLabel = "NAME",
            description = "The flow hash: fast (the default), crc16, crc32 or a plugin's.")
    String hash = "fast";

    @Mixin
    RerouteOptions reroutes;

    @Mixin
    PluginOptions plugins;

    Settings.Builder settings(Network network) {
        Settings.Builder settings = Settings.builder()
                .bfd(bfd.transmitNs(), bfd.multiplier())
                .revertive(!nonRevertive)
                .devices(devices.devices(network))
                .hash(hash);
        PerRouterName policies = reroutes.policies(network);
        Optional.ofNullable(policies.common()).ifPresent(settings::policy);
        policies.byNode().forEach(settings::policy);
        PerRouterName programs = reroutes.programs(network);
        Optional.ofNullable(programs.common()).ifPresent(settings::program);
        programs.byNode().forEach(settings::program);
        if (holdOffNs != null) {
            settings.holdOffNs(holdOffNs);
        }
        return waitToRestoreNs == null ? settings : settings.waitToRestoreNs(waitToRestoreNs);
    }
}
