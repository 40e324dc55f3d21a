package dev.switchback.bench.compare;

import java.util.Locale;

/** What a failover under load reports beside its times. JMH's results hold each as a secondary metric. */
public enum LoadFigure {
    /** The frames that left by a dead leg, in the mean failure. */
    DEAD_PORT_FRAMES("frames", false),
    /** The same in the worst failure. */
    MOST_DEAD_PORT_FRAMES("frames", true),
    /** The rate at which frames were forwarded. */
    FRAMES_PER_SECOND("frames/s", false),
    /** The rate at which route updates were applied. */
    UPDATES_PER_SECOND("updates/s", false),
    /** The longest that a frame waited for its worker after it was due. */
    LONGEST_WAIT_NS("ns", true),
    /** The share of the failures that fell due while an earlier one was still waiting, and whose times include that. */
    DELAYED_FRACTION("of failures", false);

    /** If more of the failures than this share wait for each other, they come too fast for the router or the machine. */
    public static final double MAX_DELAYED_FRACTION = 0.25;

    private final String unit;
    private final boolean maximum;

    LoadFigure(String unit, boolean maximum) {
        this.unit = unit;
        this.maximum = maximum;
    }

    /** Its name in JMH's results and in our JSON. */
    public String key() {
        return name().toLowerCase(Locale.ROOT);
    }

    /** Its unit, as JMH prints it. */
    public String unit() {
        return unit;
    }

    /** Whether iterations are joined by their maximum, rather than their mean. */
    public boolean isMaximum() {
        return maximum;
    }
}
