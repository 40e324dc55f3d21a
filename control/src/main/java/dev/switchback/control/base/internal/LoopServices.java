package dev.switchback.control.base.internal;

import java.util.SplittableRandom;

/** What one control loop lends to each of its protocols. */
public record LoopServices(Timers timers, DatagramSender outbox, LoopCounters counters, SplittableRandom random) {}
