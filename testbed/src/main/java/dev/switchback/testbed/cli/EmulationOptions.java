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
            names = "--burst",
            paramLabel = "N@T",
            converter = BurstConverter.class,
            description = "Send probes in bursts of N that start T apart, as in 20@5ms. T replaces --probe-interval.")
    BurstConverter.@Nullable Bursts bursts;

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
            description =
                    "Make N runs with random phases of BFD, besides any worst case, and report the worst. Default: 1.")
    int trials = 1;

    @Option(
            names = "--worst-case",
            description =
                    "Run the worst place of each cut, phase of BFD and leg. It is on for sweep and compare, and with"
                            + " --max-outage.")
    boolean worstCase;

    @Option(names = "--no-worst-case", description = "Cut mid-span, with BFD at a random phase.")
    boolean noWorstCase;

    @Option(
            names = "--every-probe",
            description = "Send each probe by itself, and not in a train. It is slower, and changes no result.")
    boolean everyProbe;

    Settings settings(Network network, long seed) {
        return builder(network, seed).build();
    }

    Settings.Builder builder(Network network, long seed) {
        Settings.Builder settings =
                routers.settings(network).trials(trials).seed(seed).everyProbe(everyProbe);
        if (worstCase && noWorstCase) {
            throw new InputException("--worst-case and --no-worst-case contradict each other", "Leave one out");
        }
        if (worstCase || noWorstCase) {
            settings.worstCase(worstCase);
        }
        probes.applyTo(settings);
        if (bursts != null) {
            settings.burst(bursts.probes()).probeIntervalNs(bursts.intervalNs());
        }
        if (traffic != null && traffic == 0) {
            throw new InputException("--traffic 0 would send nothing", "Give a scale such as 1/1000, or leave it out");
        }
        if (queueNs != null && traffic == null) {
            throw new InputException("probes never queue, so --queue would do nothing", "Add --traffic 1/1000");
        }
        if (queueNs != null) {
            settings.queueNs(queueNs);
        }
        return settings.trafficScale(traffic == null ? 0 : traffic);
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
                    + (everyProbe ? "leave out --every-probe, or " : "")
                    + (traffic == null
                            ? "pick some demands with --sample 1000, or use --flows 1 or a slower --bfd."
                            : "lower --traffic."));
        }
    }
}
