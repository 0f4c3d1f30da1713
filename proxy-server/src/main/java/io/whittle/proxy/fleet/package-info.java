/** This node among others: what it says to a parent and to children, and its link to Redis. */
@NullMarked
package io.whittle.proxy.fleet;

import org.jspecify.annotations.NullMarked;
