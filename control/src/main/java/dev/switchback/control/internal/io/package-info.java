/** Reading text files, and writing files atomically. Shared by all modules; not part of the API. */
@NullMarked
package dev.switchback.control.internal.io;

import org.jspecify.annotations.NullMarked;
