/** Lays out results: as tables for a terminal, and as the tables and charts of the performance page. */
@NullMarked
package dev.switchback.bench.report;

import org.jspecify.annotations.NullMarked;
