package io.whittle.transcoder.pool;

import java.time.Duration;

/**
 * What one worker may use.
 *
 * @param deadline for one job
 * @param memoryBytes resident memory, native memory included
 * @param jobs how many it runs before it is replaced
 */
record Allowance(Duration deadline, long memoryBytes, int jobs) {}
