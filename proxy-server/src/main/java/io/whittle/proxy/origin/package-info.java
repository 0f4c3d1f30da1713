/** The client toward origins and the parent: look-up, dialling, pools and both versions of HTTP. */
@NullMarked
package io.whittle.proxy.origin;

import org.jspecify.annotations.NullMarked;
