/** Replays a workload against the cache's policies, and compares them. */
@NullMarked
package io.whittle.simulator.cache;

import org.jspecify.annotations.NullMarked;
