/** Bidirectional Forwarding Detection (RFC 5880) on links (RFC 5881) and over LSPs (RFC 5884): its timers, keys and states. All are immutable. */
@NullMarked
package dev.switchback.control.bfd;

import org.jspecify.annotations.NullMarked;
