/**
 * Reads one router's configuration from the iproute2 commands that set up a Linux MPLS router, and from what those
 * commands print. Two added kinds of line give BFD peers and UDP ports. What it returns is immutable.
 */
@NullMarked
package dev.switchback.control.config;

import org.jspecify.annotations.NullMarked;
