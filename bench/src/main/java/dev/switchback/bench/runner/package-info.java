/** Runs JMH as it would run from its own command line, with what makes the results fit to compare. */
@NullMarked
package dev.switchback.bench.runner;

import org.jspecify.annotations.NullMarked;
