/** Reads pcap and pcapng captures as streams of Ethernet frames, and writes pcap. */
@NullMarked
package dev.switchback.router.internal.capture;

import org.jspecify.annotations.NullMarked;
