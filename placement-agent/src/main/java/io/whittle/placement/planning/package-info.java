/** From the demand and costs that nodes report to the versions that each should hold. */
@NullMarked
package io.whittle.placement.planning;

import org.jspecify.annotations.NullMarked;
