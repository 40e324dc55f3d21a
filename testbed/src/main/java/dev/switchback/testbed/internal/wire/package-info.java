/** Lays a network out on real interfaces in namespaces, and measures it there. */
@NullMarked
package dev.switchback.testbed.internal.wire;

import org.jspecify.annotations.NullMarked;
