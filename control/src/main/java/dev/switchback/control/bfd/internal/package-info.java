/** BFD's packets, authentication, state machine and table of sessions. No part of the API. */
@NullMarked
package dev.switchback.control.bfd.internal;

import org.jspecify.annotations.NullMarked;
