/** Readers of recorded traffic: Whittle's access log, Squid's, and plain lists of requests. */
@NullMarked
package io.whittle.simulator.trace;

import org.jspecify.annotations.NullMarked;
