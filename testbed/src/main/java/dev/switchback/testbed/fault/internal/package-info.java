/** Reads tables of faults and repairs, for a network or for one router. No part of the API. */
@NullMarked
package dev.switchback.testbed.fault.internal;

import org.jspecify.annotations.NullMarked;
