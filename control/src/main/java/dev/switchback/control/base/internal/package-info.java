/** What BFD, notices and signals share: timers, counters and UDP datagrams. No part of the API. */
@NullMarked
package dev.switchback.control.base.internal;

import org.jspecify.annotations.NullMarked;
