/** The routers, tables and frames that the suites and the races share, and the checks that the work was done. */
@NullMarked
package dev.switchback.bench.workload;

import org.jspecify.annotations.NullMarked;
