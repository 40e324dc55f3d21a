/**
 * A burst's one way through a router. The stages are the packages below this one, in the order {@code parse},
 * {@code lookup}, {@code choose} and {@code rewrite}; {@code perpacket} takes the rare frames that they leave. Nothing
 * here allocates, takes a lock or throws for a packet. Not API.
 */
@NullMarked
package dev.switchback.forwarding.internal.pipeline;

import org.jspecify.annotations.NullMarked;
