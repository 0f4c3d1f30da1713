/** What the proxy shows to devices itself, at {@code http://whittle.internal/}. */
@NullMarked
package io.whittle.proxy.pages;

import org.jspecify.annotations.NullMarked;
