/** JMH suites and the races with peers, behind {@code switchback bench}. Nothing in this module is API. */
@NullMarked
package dev.switchback.bench;

import org.jspecify.annotations.NullMarked;
