/**
 * The local repairs that routers ship with: facility and one-to-one backup (RFC 4090), loop-free alternates (RFC 5286)
 * and TI-LFA. Ask for them by name; their classes are public only for the service loader.
 */
@NullMarked
package dev.switchback.planner.scheme.internal.standard;

import org.jspecify.annotations.NullMarked;
