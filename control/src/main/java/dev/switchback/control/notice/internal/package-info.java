/** Notices of links that fail and recover: their frames, and their reliable flooding. No part of the API. */
@NullMarked
package dev.switchback.control.notice.internal;

import org.jspecify.annotations.NullMarked;
