/**
 * The two ways in which Switchback handles JSON. Shared by all modules; not part of the API.
 *
 * <p>Plans, device files and stored tables are streamed through {@link JsonSource} and {@link JsonOut}. These need only
 * jackson-core, so a router loads its tables without Jackson's databind, and they give the line of every error.
 * Everything else is a small record, which one of {@link JsonMappers} reads and writes.
 */
@NullMarked
package dev.switchback.control.internal.json;

import org.jspecify.annotations.NullMarked;
