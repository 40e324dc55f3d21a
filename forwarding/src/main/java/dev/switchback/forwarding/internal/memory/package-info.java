/** Off-heap memory, and the protocol by which one editor frees it under many workers. Not API. */
@NullMarked
package dev.switchback.forwarding.internal.memory;

import org.jspecify.annotations.NullMarked;
