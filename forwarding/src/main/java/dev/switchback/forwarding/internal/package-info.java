/** Argument checks and plugin lookup. Not API. */
@NullMarked
package dev.switchback.forwarding.internal;

import org.jspecify.annotations.NullMarked;
