/** Measures another maker's device from outside, as a tester does (RFC 6894). */
@NullMarked
package dev.switchback.testbed.internal.tester;

import org.jspecify.annotations.NullMarked;
