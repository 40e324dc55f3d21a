/** Changes a plan's finished tables until they fit the routers' devices, and counts what that gives up. */
@NullMarked
package dev.switchback.planner.label.internal;

import org.jspecify.annotations.NullMarked;
