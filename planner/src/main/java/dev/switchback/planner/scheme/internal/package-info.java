/** What the built-in schemes share. Each paper has a package below this one. No part of the API. */
@NullMarked
package dev.switchback.planner.scheme.internal;

import org.jspecify.annotations.NullMarked;
