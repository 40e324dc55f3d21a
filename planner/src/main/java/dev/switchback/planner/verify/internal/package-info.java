/** What the planner asks of the verifier about its own plans. No part of the API. */
@NullMarked
package dev.switchback.planner.verify.internal;

import org.jspecify.annotations.NullMarked;
