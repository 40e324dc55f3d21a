/** The golden model: runs captures through one router, and compares a device's output with the result. */
@NullMarked
package dev.switchback.testbed.replay;

import org.jspecify.annotations.NullMarked;
