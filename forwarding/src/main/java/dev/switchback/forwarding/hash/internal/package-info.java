/** The built-in flow hashes, public for the service loader. Not API. */
@NullMarked
package dev.switchback.forwarding.hash.internal;

import org.jspecify.annotations.NullMarked;
