/** Addresses, prefixes and what can become of a frame. */
@NullMarked
package dev.switchback.forwarding.packet;

import org.jspecify.annotations.NullMarked;
