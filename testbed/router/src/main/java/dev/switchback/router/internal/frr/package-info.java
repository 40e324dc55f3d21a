/** Takes a router's routes and labels from FRR. */
@NullMarked
package dev.switchback.router.internal.frr;

import org.jspecify.annotations.NullMarked;
