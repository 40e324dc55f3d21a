/** Where frames lie in a burst's memory, and what became of them. Not API. */
@NullMarked
package dev.switchback.forwarding.internal.burst;

import org.jspecify.annotations.NullMarked;
