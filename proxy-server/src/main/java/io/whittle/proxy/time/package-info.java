/** Adapters for the injected clock. */
@NullMarked
package io.whittle.proxy.time;

import org.jspecify.annotations.NullMarked;
