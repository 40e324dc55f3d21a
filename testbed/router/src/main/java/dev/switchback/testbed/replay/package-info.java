/** Runs captures through one router, and holds a device's output against the result: the golden model. */
@NullMarked
package dev.switchback.testbed.replay;

import org.jspecify.annotations.NullMarked;
