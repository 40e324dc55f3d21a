/** The styles, scripts and chart library that every report shares, and their joining into one file. */
@NullMarked
package dev.switchback.testbed.internal.page;

import org.jspecify.annotations.NullMarked;
