/** Text for other programs: shell commands and digests. */
@NullMarked
package dev.switchback.testbed.internal.text;

import org.jspecify.annotations.NullMarked;
