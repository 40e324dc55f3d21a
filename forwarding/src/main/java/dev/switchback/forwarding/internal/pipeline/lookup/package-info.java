/** The second stage: checks each packet's top header, and finds its target in the ILM or the FEC table. */
@NullMarked
package dev.switchback.forwarding.internal.pipeline.lookup;

import org.jspecify.annotations.NullMarked;
