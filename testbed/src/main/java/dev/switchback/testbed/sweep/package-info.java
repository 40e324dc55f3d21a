/** Emulates every scenario of a plan: on all cores, in memory or in a folder that survives being killed. */
@NullMarked
package dev.switchback.testbed.sweep;

import org.jspecify.annotations.NullMarked;
