package dev.switchback.testbed.cli;

import dev.switchback.testbed.emulation.Settings;
import dev.switchback.testbed.internal.meter.ProbeSettings;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that say which probes are sent. */
final class ProbeOptions {
    @Option(names = "--flows", paramLabel = "N", description = "Flows per demand. Default: 4.")
    int flows = ProbeSettings.DEFAULT.flowsPerDemand();

    @Option(
            names = "--probe-interval",
            paramLabel = "T",
            converter = Quantities.TimeNs.class,
            description = "The time between a flow's probes, which is the resolution of its outage. Default: 1ms.")
    long intervalNs = ProbeSettings.DEFAULT.intervalNs();

    @Option(names = "--sample", paramLabel = "N", description = "Send only this many demands, picked by the seed.")
    int sample;

    @Option(
            names = "--duration",
            paramLabel = "T",
            converter = Quantities.TimeNs.class,
            description = "Send for this long. Default: until the network has settled after the last event.")
    @Nullable
    Long durationNs;

    void applyTo(Settings.Builder settings) {
        settings.flowsPerDemand(flows).probeIntervalNs(intervalNs).sampledDemands(sample);
        if (durationNs != null) {
            settings.durationNs(durationNs);
        }
    }
}
