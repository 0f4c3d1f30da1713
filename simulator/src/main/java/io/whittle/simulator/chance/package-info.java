/** Seeded distributions for generated workloads. */
@NullMarked
package io.whittle.simulator.chance;

import org.jspecify.annotations.NullMarked;
