/** Linux's packet sockets and namespaces, and UDP tunnels, as ports. No part of the API. */
@NullMarked
package dev.switchback.testbed.wire.internal;

import org.jspecify.annotations.NullMarked;
