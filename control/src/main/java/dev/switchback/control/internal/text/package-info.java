/** Quantities with their units, and the spelling of names. Shared by all modules; not part of the API. */
@NullMarked
package dev.switchback.control.internal.text;

import org.jspecify.annotations.NullMarked;
