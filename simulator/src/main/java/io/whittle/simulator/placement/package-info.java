/** The experiments of the placement papers, run on the shipped solvers. */
@NullMarked
package io.whittle.simulator.placement;

import org.jspecify.annotations.NullMarked;
