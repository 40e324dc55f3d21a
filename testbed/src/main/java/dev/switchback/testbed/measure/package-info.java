/**
 * What test traffic says about a failover, by the methods of RFC 6894, as plain records. Nothing here knows whether the
 * frames crossed an emulated network or real interfaces.
 */
@NullMarked
package dev.switchback.testbed.measure;

import org.jspecify.annotations.NullMarked;
