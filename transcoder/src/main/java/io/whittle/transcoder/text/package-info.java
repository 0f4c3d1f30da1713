/** HTTP's content codings, in both directions. */
@NullMarked
package io.whittle.transcoder.text;

import org.jspecify.annotations.NullMarked;
