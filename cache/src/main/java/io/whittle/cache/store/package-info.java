/** Resources and their versions on disk, with a memory tier in front. */
@NullMarked
package io.whittle.cache.store;

import org.jspecify.annotations.NullMarked;
