/** Values derived from a plan, on which all modules must agree. Not part of the API. */
@NullMarked
package dev.switchback.control.internal.plan;

import org.jspecify.annotations.NullMarked;
