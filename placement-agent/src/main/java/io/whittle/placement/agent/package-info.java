/** The planning loop, inside a node or on its own. */
@NullMarked
package io.whittle.placement.agent;

import org.jspecify.annotations.NullMarked;
