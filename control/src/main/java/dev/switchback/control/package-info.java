/** Keeps one router's tables true to its plan and to what is up. */
@NullMarked
package dev.switchback.control;

import org.jspecify.annotations.NullMarked;
