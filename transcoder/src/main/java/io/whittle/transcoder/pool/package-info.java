/** The parent's side of the workers: queues, supervision and replacement. Loads no native code. */
@NullMarked
package io.whittle.transcoder.pool;

import org.jspecify.annotations.NullMarked;
