/** Reads the tables that people type, in whatever dialect their spreadsheet saves. Not API. */
@NullMarked
package dev.switchback.planner.format.internal;

import org.jspecify.annotations.NullMarked;
