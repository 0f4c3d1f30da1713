/** Streams of requests for a simulated cache, and the generator of them. */
@NullMarked
package io.whittle.simulator.workload;

import org.jspecify.annotations.NullMarked;
