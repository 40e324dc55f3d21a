/** The rule of liveness, which the engine, the control loop and the verifier share. Not API. */
@NullMarked
package dev.switchback.forwarding.group.internal;

import org.jspecify.annotations.NullMarked;
