/** What the schemes that repair shortest paths have in common. No part of the API. */
@NullMarked
package dev.switchback.planner.scheme.internal;

import org.jspecify.annotations.NullMarked;
