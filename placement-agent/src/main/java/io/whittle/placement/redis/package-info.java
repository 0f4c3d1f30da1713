/** What nodes share through Redis: reports, plans, the planner's lease and purges. */
@NullMarked
package io.whittle.placement.redis;

import org.jspecify.annotations.NullMarked;
