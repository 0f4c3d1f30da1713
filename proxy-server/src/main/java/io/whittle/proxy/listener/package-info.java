/** Turns client connections into exchanges and tunnels. */
@NullMarked
package io.whittle.proxy.listener;

import org.jspecify.annotations.NullMarked;
