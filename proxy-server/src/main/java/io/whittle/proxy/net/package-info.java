/** What the listeners and the origin client share: event loops, framing and flow control. */
@NullMarked
package io.whittle.proxy.net;

import org.jspecify.annotations.NullMarked;
