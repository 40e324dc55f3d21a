/** One worker's notes on the frames that it is forwarding, which the stages of the pipeline hand to each other. Not API. */
@NullMarked
package dev.switchback.forwarding.internal.batch;

import org.jspecify.annotations.NullMarked;
