/** The plan's reader, writer and checks, with the helpers for files and units that all modules share. No part of the API. */
@NullMarked
package dev.switchback.control.plan.internal;

import org.jspecify.annotations.NullMarked;
