/** How a group chooses among its legs, as pure functions that need no router and no JVM flag. */
@NullMarked
package dev.switchback.forwarding.group;

import org.jspecify.annotations.NullMarked;
