/** File, unit and address helpers that the modules share. No part of the API. */
@NullMarked
package dev.switchback.control.plan.internal;

import org.jspecify.annotations.NullMarked;
