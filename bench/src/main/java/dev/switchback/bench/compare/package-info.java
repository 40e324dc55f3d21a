/** Holds one file of JMH results against another, to gate a regression. */
@NullMarked
package dev.switchback.bench.compare;

import org.jspecify.annotations.NullMarked;
