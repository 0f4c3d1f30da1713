/** Readings of how busy the machine is, for the policy that adapts to them. */
@NullMarked
package io.whittle.cache.load;

import org.jspecify.annotations.NullMarked;
