/** The extension point for flow hashes. */
@NullMarked
package dev.switchback.forwarding.hash;

import org.jspecify.annotations.NullMarked;
