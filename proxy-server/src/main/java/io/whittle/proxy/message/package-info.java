/** Requests and responses as the listeners, the request flow and the origin client pass them. */
@NullMarked
package io.whittle.proxy.message;

import org.jspecify.annotations.NullMarked;
