/** Graph and load helpers that the readers, the schemes and the verifier share. No part of the API. */
@NullMarked
package dev.switchback.planner.graph.internal;

import org.jspecify.annotations.NullMarked;
