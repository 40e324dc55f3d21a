/** Plans, verifies and sweeps one network under several schemes, for a table with the schemes side by side. */
@NullMarked
package dev.switchback.testbed.compare;

import org.jspecify.annotations.NullMarked;
