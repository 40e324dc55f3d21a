/**
 * Robust traffic engineering and fast reroute over interdomain bypass paths: Wang, Yang, Liu, Wang, Gerber and
 * Greenberg, "Reliability as an Interdomain Service", SIGCOMM 2007.
 */
@NullMarked
package dev.switchback.planner.scheme.internal.rein;

import org.jspecify.annotations.NullMarked;
