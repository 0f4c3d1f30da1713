/** What an operator sees of the traffic: metrics, the access log and recent history. */
@NullMarked
package io.whittle.proxy.observe;

import org.jspecify.annotations.NullMarked;
