/** Who may use the proxy, and which addresses it may dial. */
@NullMarked
package io.whittle.proxy.access;

import org.jspecify.annotations.NullMarked;
