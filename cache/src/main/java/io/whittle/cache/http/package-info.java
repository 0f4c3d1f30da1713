/** HTTP messages, and RFC 9111 as pure functions of request, stored response and time. */
@NullMarked
package io.whittle.cache.http;

import org.jspecify.annotations.NullMarked;
