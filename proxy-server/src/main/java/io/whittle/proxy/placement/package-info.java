/** The live loop: this node's demand and costs go to the agent, and its plan is carried out. */
@NullMarked
package io.whittle.proxy.placement;

import org.jspecify.annotations.NullMarked;
