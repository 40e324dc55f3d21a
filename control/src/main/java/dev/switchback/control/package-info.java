/**
 * Installs one router's tables, runs BFD, and tells the engine which next hops are down. Start at
 * {@link dev.switchback.control.ControlLoop}, which
 * says what each thread may call.
 */
@NullMarked
package dev.switchback.control;

import org.jspecify.annotations.NullMarked;
