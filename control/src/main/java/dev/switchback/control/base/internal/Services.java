package dev.switchback.control.base.internal;

import java.util.SplittableRandom;

/** What one control loop lends to each of its protocols. */
public record Services(Timers timers, Outbox outbox, Counters counters, SplittableRandom random) {}
