/** Runs one router on real ports, and keeps its state where other processes can read it. */
@NullMarked
package dev.switchback.router.internal.live;

import org.jspecify.annotations.NullMarked;
