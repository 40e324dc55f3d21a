/** Text for other programs: lines of CSV, shell commands, file names and digests. */
@NullMarked
package dev.switchback.testbed.internal.text;

import org.jspecify.annotations.NullMarked;
