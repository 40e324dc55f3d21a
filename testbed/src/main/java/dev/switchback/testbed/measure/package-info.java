/**
 * What test traffic says about a failover, by the methods of RFC 6894. Nothing here knows whether the frames crossed an
 * emulated network or real interfaces. The records are immutable, and safe for any thread.
 */
@NullMarked
package dev.switchback.testbed.measure;

import org.jspecify.annotations.NullMarked;
