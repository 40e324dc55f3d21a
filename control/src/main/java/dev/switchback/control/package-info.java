/**
 * Keeps one router's tables true to its plan and to what is up. Start at {@link dev.switchback.control.ControlLoop}, which
 * says what each thread may call.
 */
@NullMarked
package dev.switchback.control;

import org.jspecify.annotations.NullMarked;
