package dev.switchback.planner.scheme.rbpc;

import dev.switchback.planner.graph.ArcPath;
import dev.switchback.planner.label.Tunnel;

/** A member of the base set: its path, and the tunnel that follows that path from its first router. */
record BaseLsp(ArcPath path, Tunnel tunnel) {}
