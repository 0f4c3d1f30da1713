/** Builds a running Whittle from its settings. */
@NullMarked
package io.whittle.proxy.app;

import org.jspecify.annotations.NullMarked;
