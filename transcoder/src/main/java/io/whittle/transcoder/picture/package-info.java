/** Adapts pictures: read the header, plan, decode, shape, search for a quality, write. */
@NullMarked
package io.whittle.transcoder.picture;

import org.jspecify.annotations.NullMarked;
