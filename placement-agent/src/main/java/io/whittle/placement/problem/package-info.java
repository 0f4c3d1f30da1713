/** Placement problems as JSON files, and their plans as text or JSON. */
@NullMarked
package io.whittle.placement.problem;

import org.jspecify.annotations.NullMarked;
