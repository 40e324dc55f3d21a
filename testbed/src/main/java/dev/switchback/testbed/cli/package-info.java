/** The command line. It only parses and prints; no part of it is API for Java programs. */
@NullMarked
package dev.switchback.testbed.cli;

import org.jspecify.annotations.NullMarked;
