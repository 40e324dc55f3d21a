/** Real interfaces: one router on them, its state for other processes to read, and a whole plan in namespaces. */
@NullMarked
package dev.switchback.testbed.wire;

import org.jspecify.annotations.NullMarked;
