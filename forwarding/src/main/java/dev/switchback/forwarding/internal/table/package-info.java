/** The ILM and FEC tables and the router's own addresses, which one editor changes under many workers. Not API. */
@NullMarked
package dev.switchback.forwarding.internal.table;

import org.jspecify.annotations.NullMarked;
