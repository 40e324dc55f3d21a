/** JMH suites and the comparisons with peers. */
@NullMarked
package dev.switchback.bench;

import org.jspecify.annotations.NullMarked;
