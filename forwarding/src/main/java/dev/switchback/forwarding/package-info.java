/** Forwards bursts of frames for one router. */
@NullMarked
package dev.switchback.forwarding;

import org.jspecify.annotations.NullMarked;
