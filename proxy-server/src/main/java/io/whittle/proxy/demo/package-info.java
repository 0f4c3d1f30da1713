/** The demonstration: a small origin, pictures for it to serve, and a tour of the profiles. */
@NullMarked
package io.whittle.proxy.demo;

import org.jspecify.annotations.NullMarked;
