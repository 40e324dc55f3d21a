/** The durable record of a router's tables, in a Chronicle Map. Nothing outside this package loads that library. */
@NullMarked
package dev.switchback.control.store;

import org.jspecify.annotations.NullMarked;
