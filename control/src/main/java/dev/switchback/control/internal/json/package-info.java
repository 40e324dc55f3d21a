/** Streaming JSON, with the line of every error. Shared by all modules; not part of the API. */
@NullMarked
package dev.switchback.control.internal.json;

import org.jspecify.annotations.NullMarked;
