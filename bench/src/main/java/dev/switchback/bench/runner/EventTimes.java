package dev.switchback.bench.runner;

import java.util.concurrent.TimeUnit;
import org.HdrHistogram.Histogram;
import org.HdrHistogram.HistogramIterationValue;
import org.openjdk.jmh.results.ResultRole;
import org.openjdk.jmh.results.SampleTimeResult;
import org.openjdk.jmh.util.SampleBuffer;

/** One iteration's events as a result of JMH's, which carries their histogram from the fork to the launcher. */
final class EventTimes extends SampleTimeResult {
    private static final long serialVersionUID = 1;

    final Histogram timesNs;

    EventTimes(String label, Histogram timesNs, TimeUnit unit) {
        super(ResultRole.PRIMARY, label, samples(timesNs), unit);
        this.timesNs = timesNs;
    }

    private static SampleBuffer samples(Histogram timesNs) {
        SampleBuffer samples = new SampleBuffer();
        for (HistogramIterationValue bin : timesNs.recordedValues()) {
            for (long left = bin.getCountAtValueIteratedTo(); left > 0; left--) {
                samples.add(bin.getValueIteratedTo());
            }
        }
        return samples;
    }
}
