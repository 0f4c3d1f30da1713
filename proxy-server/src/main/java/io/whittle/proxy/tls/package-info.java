/** The certificate authority, and the TLS contexts toward clients and origins. */
@NullMarked
package io.whittle.proxy.tls;

import org.jspecify.annotations.NullMarked;
