/** Reads and writes protocol headers at raw addresses. Not API. */
@NullMarked
package dev.switchback.forwarding.packet.internal;

import org.jspecify.annotations.NullMarked;
