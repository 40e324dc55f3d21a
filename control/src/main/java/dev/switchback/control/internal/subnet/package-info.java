/** Address arithmetic that the configuration reader shares with a running router. No part of the API. */
@NullMarked
package dev.switchback.control.internal.subnet;

import org.jspecify.annotations.NullMarked;
