/** Makes probes, and turns those that arrive into measurements. No part of the API. */
@NullMarked
package dev.switchback.testbed.measure.internal;

import org.jspecify.annotations.NullMarked;
