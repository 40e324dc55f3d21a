/** Gathers what the judge needs to know of an emulated run, and writes a verdict for a user's CI. */
@NullMarked
package dev.switchback.testbed.internal.verdict;

import org.jspecify.annotations.NullMarked;
