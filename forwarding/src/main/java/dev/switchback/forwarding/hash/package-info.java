/** Flow hashes, and the step from a hash to a bucket. */
@NullMarked
package dev.switchback.forwarding.hash;

import org.jspecify.annotations.NullMarked;
