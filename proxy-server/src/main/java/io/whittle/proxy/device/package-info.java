/** Works out from a request what kind of device sent it, and so which versions it wants. */
@NullMarked
package io.whittle.proxy.device;

import org.jspecify.annotations.NullMarked;
