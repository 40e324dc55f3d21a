/** The last stage: writes the TTL, the labels and the Ethernet header. */
@NullMarked
package dev.switchback.forwarding.internal.pipeline.rewrite;

import org.jspecify.annotations.NullMarked;
