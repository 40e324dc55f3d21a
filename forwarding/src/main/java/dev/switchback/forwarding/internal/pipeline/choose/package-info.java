/** The third stage: takes each packet from its target to a live leg, through nested groups and a bypass. */
@NullMarked
package dev.switchback.forwarding.internal.pipeline.choose;

import org.jspecify.annotations.NullMarked;
