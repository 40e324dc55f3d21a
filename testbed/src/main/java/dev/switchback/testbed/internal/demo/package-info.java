/** A built-in backbone, for a first run that needs no file. */
@NullMarked
package dev.switchback.testbed.internal.demo;

import org.jspecify.annotations.NullMarked;
