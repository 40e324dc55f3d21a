/** The command line of {@code switchback bench}. It only parses and prints. */
@NullMarked
package dev.switchback.bench.cli;

import org.jspecify.annotations.NullMarked;
