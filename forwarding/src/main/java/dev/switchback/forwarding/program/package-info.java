/** The extension point for packet programs, which try ideas that no table expresses. */
@NullMarked
package dev.switchback.forwarding.program;

import org.jspecify.annotations.NullMarked;
