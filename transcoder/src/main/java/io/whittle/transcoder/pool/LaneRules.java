package io.whittle.transcoder.pool;

/**
 * How the workers of one lane are run.
 *
 * @param standing whether the workers start at once and stay, or start with a job and end when idle
 * @param niceness the operating system's priority, from 0 (normal) to 19 (lowest)
 */
record LaneRules(
    String name,
    int workers,
    boolean standing,
    int niceness,
    int queueLength,
    Allowance allowance) {}
