/** The experiment of the AMTrac paper: video playbacks at a proxy whose CPU is limited. */
@NullMarked
package io.whittle.simulator.amtrac;

import org.jspecify.annotations.NullMarked;
