package dev.switchback.testbed.emulation;

import dev.switchback.testbed.internal.meter.Timeline;
import java.util.Map;

/**
 * What happened to the routers and the wires in one run.
 *
 * @param originNs when the traffic started, on the routers' clocks
 * @param wireFaults by arc
 */
record RunRecord(long originNs, Timeline timeline, Map<Integer, WireFaults> wireFaults) {}
