/** Tables saved from spreadsheets. Shared by modules that declare Commons CSV; not part of the API. */
@NullMarked
package dev.switchback.control.internal.csv;

import org.jspecify.annotations.NullMarked;
