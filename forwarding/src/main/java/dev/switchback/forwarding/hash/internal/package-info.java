/** The built-in flow hashes, and the step from a hash to a bucket. Not API. */
@NullMarked
package dev.switchback.forwarding.hash.internal;

import org.jspecify.annotations.NullMarked;
