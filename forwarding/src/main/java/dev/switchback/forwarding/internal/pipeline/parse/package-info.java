/** The first stage: finds each frame's packet, and sorts the frames by its kind. */
@NullMarked
package dev.switchback.forwarding.internal.pipeline.parse;

import org.jspecify.annotations.NullMarked;
