/** What a router needs of the operating system: packet sockets, UDP tunnels and network namespaces. */
@NullMarked
package dev.switchback.router.internal.port;

import org.jspecify.annotations.NullMarked;
