/** Calls a router's packet program from the per-packet path, and keeps what it asks for. */
@NullMarked
package dev.switchback.forwarding.internal.pipeline.program;

import org.jspecify.annotations.NullMarked;
