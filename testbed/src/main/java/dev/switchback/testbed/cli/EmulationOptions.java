package dev.switchback.testbed.cli;

import dev.switchback.control.plan.InputException;
import dev.switchback.control.plan.Network;
import dev.switchback.testbed.emulation.Forecast;
import dev.switchback.testbed.emulation.Settings;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Every option that goes into an emulation's {@link Settings}, but for the seed. */
final class EmulationOptions {
    private static final double LONG_RUN_SECONDS = 30;

    @Mixin
    RouterOptions routers;

    @Mixin
    ProbeOptions probes;

    @Option(
            names = "--traffic",
            paramLabel = "SCALE",
            converter = Quantities.Ratio.class,
            description = "Send the demands themselves through drop-tail queues, with demands, capacities and rate"
                    + " limits scaled, as by 1/1000.")
    @Nullable
    Double traffic;

    @Option(
            names = "--queue",
            paramLabel = "T",
            converter = Quantities.TimeNs.class,
            description = "With --traffic, a queue's depth as a time. Default: 20ms. It is never below 64 frames.")
    @Nullable
    Long queueNs;

    @Option(
            names = "--trials",
            paramLabel = "N",
            description = "Repeat the run N times with other phases of BFD, and report the worst. Default: 1.")
    int trials = 1;

    Settings settings(Network network, long seed) {
        Settings.Builder settings = routers.settings(network).trials(trials).seed(seed);
        probes.applyTo(settings);
        if (traffic != null && traffic == 0) {
            throw new InputException("--traffic 0 would send nothing", "Give a scale such as 1/1000, or leave it out");
        }
        if (queueNs != null && traffic == null) {
            throw new InputException("probes never queue, so --queue would do nothing", "Add --traffic 1/1000");
        }
        if (queueNs != null) {
            settings.queueNs(queueNs);
        }
        return settings.trafficScale(traffic == null ? 0 : traffic).build();
    }

    /** Says so before a long run, and how to shorten it. */
    void warn(Forecast forecast, Output output) {
        if (forecast.seconds() > LONG_RUN_SECONDS) {
            double minutes = forecast.seconds() / 60;
            output.note("warning: this may take "
                    + (minutes < 120 ? Math.round(minutes) + " min" : Math.round(minutes / 60) + " h")
                    + " and " + (forecast.memoryBytes() >> 20) + " MiB, for some "
                    + Math.round(forecast.enginePasses() / 1e6)
                    + " million frames. To shorten it, "
                    + (traffic == null
                            ? "pick some demands with --sample 1000, or use --flows 1 or a longer --probe-interval."
                            : "lower --traffic."));
        }
    }
}
