/**
 * MRT-QoS (Cui, Meng, Yang, Kang and Zhao, "QoS-Aware Approach for Maximizing Rerouting Traffic in IP Networks", 2016):
 * each loaded arc gets a few backups with reserved bandwidth, chosen so that the least traffic is expected to be
 * discarded when links fail together. Equations and algorithms are cited by the paper's numbers.
 */
@NullMarked
package dev.switchback.planner.scheme.internal.mrtqos;

import org.jspecify.annotations.NullMarked;
