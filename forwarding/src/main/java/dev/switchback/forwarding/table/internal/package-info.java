/** Off-heap tables and the protocol by which one writer changes them under many readers. Not API. */
@NullMarked
package dev.switchback.forwarding.table.internal;

import org.jspecify.annotations.NullMarked;
