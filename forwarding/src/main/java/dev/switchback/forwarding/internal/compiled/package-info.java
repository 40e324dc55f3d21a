/**
 * The flat off-heap records to which legs, next hops and groups are compiled, and the signals that they point to. Each
 * class draws one layout and owns its arithmetic. Not API.
 */
@NullMarked
package dev.switchback.forwarding.internal.compiled;

import org.jspecify.annotations.NullMarked;
