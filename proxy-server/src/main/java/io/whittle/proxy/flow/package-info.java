/** The way of one request through the cache. Start at {@link io.whittle.proxy.flow.Flow}. */
@NullMarked
package io.whittle.proxy.flow;

import org.jspecify.annotations.NullMarked;
