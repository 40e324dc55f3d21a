/** Runs many routers, breaks things and measures; holds the command line. */
@NullMarked
package dev.switchback.testbed;

import org.jspecify.annotations.NullMarked;
