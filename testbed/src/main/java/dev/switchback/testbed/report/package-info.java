/**
 * Writes an emulation, a sweep or a comparison as one HTML file that works offline. The {@code Data} records here pick
 * what a page shows; they reach it as JSON, and the scripts among this package's resources draw it.
 */
@NullMarked
package dev.switchback.testbed.report;

import org.jspecify.annotations.NullMarked;
