package dev.switchback.forwarding;

import dev.switchback.forwarding.table.internal.Entries;
import dev.switchback.forwarding.table.internal.RouteTable;

/** The tables that a burst is forwarded by. Single entries change in place; an atomic change replaces the snapshot. */
record Snapshot(Entries labels, RouteTable routes, Bypasses bypasses) {}
