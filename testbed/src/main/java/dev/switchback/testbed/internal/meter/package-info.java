/** Makes probes, and turns those that arrive into measurements. */
@NullMarked
package dev.switchback.testbed.internal.meter;

import org.jspecify.annotations.NullMarked;
