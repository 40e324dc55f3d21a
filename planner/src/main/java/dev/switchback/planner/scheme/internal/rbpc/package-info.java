/**
 * Restoration by path concatenation, after Afek, Bremler-Barr, Kaplan, Cohen and Merritt: a broken path is replaced by
 * a few LSPs of a fixed base set, joined by stacking their labels. Ask for the schemes by name; their classes are public
 * only for the service loader.
 */
@NullMarked
package dev.switchback.planner.scheme.internal.rbpc;

import org.jspecify.annotations.NullMarked;
