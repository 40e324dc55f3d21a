/** The plain path for rare frames: faults, ICMP errors, fragments, IPv4 options, and explanations. */
@NullMarked
package dev.switchback.forwarding.internal.pipeline.perpacket;

import org.jspecify.annotations.NullMarked;
